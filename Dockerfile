FROM python:3.12-slim

WORKDIR /src
COPY pyproject.toml README.md LICENSE ./
COPY core core
COPY app app
RUN pip install --no-cache-dir . && useradd --create-home hemilab

USER hemilab
WORKDIR /home/hemilab
# ORIGIN is what visitors see in their address bar, as HOST[:PORT]. Separate several with commas.
ENV ADDRESS=0.0.0.0 PORT=5006 ORIGIN="" PROCS=1 PREFIX="" WARM=""
EXPOSE 5006

HEALTHCHECK --start-period=180s \
    CMD ["python", "-c", "import http.client, os; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['PORT']), timeout=10); c.request('GET', ('/' + os.environ['PREFIX'].strip('/')).rstrip('/') + '/liveness'); exit(c.getresponse().status != 200)"]
CMD ["sh", "-c", "exec hemilab serve --no-browser --address \"$ADDRESS\" --port \"$PORT\" --allow-websocket-origin \"$ORIGIN\" --num-procs \"$PROCS\" --prefix \"$PREFIX\" ${WARM:+--warm}"]

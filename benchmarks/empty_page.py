"""The peer of the first page's load: an empty `pmui.Page`, served by Panel with its defaults."""

import panel as pn
import panel_material_ui as pmui

if __name__ == "__main__":
    server = pn.serve(
        lambda: pmui.Page(title="Empty"), address="localhost", show=False, start=False, verbose=False
    )
    server.start()
    print(f"serving http://localhost:{server.port}/", flush=True)
    server.io_loop.start()

// A slider over a list of stops, with a box for a typed value. The server checks what is typed.
export function render({ model, el }) {
  el.innerHTML = `
    <div class="top"><label for="box"></label><input id="box" type="text" autocomplete="off" spellcheck="false"></div>
    <input id="track" type="range" min="0" step="1"><div class="marks" aria-hidden="true"></div>
    <div class="message" role="alert"></div>`
  const [label, box, track, marks, message] =
    ["label", "#box", "#track", ".marks", ".message"].map((selector) => el.querySelector(selector))
  function name() {
    label.innerHTML = model.caption
    track.setAttribute("aria-label", label.textContent)
  }
  model.on("caption", name)
  name()
  function rescale() {
    track.max = model.stops.length - 1
    track.hidden = marks.hidden = model.stops.length === 0
    marks.replaceChildren()
    for (const stop of model.marks) {
      const mark = marks.appendChild(document.createElement("span"))
      mark.textContent = model.stops[stop]
      mark.style.left = `${(100 * stop) / track.max}%`
    }
    show()
  }

  // During a drag the server's echoes are out of date, so they wait until it pauses.
  let dragging = null
  let echoed = false
  let typing = false
  function show() {
    message.textContent = model.message
    box.setAttribute("aria-invalid", String(Boolean(model.message)))
    echoed = true
    if (dragging) return
    track.value = model.position
    track.setAttribute("aria-valuetext", model.text)
    if (!typing && !model.message) box.value = model.text
  }
  model.on(["position", "text", "message"], show)
  model.on(["stops", "marks"], rescale)
  rescale()

  track.addEventListener("input", () => {
    box.value = model.stops[track.value]
    typing = echoed = false
    clearTimeout(dragging)
    dragging = setTimeout(() => {
      dragging = null
      if (echoed) show()
    }, 400)
    model.send_msg(box.value)
  })
  box.addEventListener("input", () => (typing = true))
  box.addEventListener("blur", () => {
    if (!typing) return
    typing = false // an edit that was taken back
    show()
  })
  box.addEventListener("change", () => {
    typing = false
    model.send_msg(box.value)
  })
}

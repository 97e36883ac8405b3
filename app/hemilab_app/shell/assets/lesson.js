// The lesson's bar, its keys, and a lecturer's own file.
const CLICKER = { PageDown: "1", PageUp: "-1" }
const ARROWS = { ArrowRight: "1", ArrowDown: "1", ArrowLeft: "-1", ArrowUp: "-1" }

// Outside the equations, keep a symbol on one line with its value.
const unbroken = (text) => text.split("$").map((part, index) => (index % 2 ? part : part.replaceAll(" = ", "\u00a0=\u00a0"))).join("$")

function connectLesson(model, act) {
  const bar = byId("lesson")
  function show() {
    const { elsewhere, lesson, title, text, task, number, count } = model.lesson
    if (elsewhere) return location.assign([byId("pages").dataset.prefix + elsewhere, look(model)].filter(Boolean).join("&"))
    bar.hidden = !count
    if (bar.hidden) return
    const words = { ".name": lesson, h2: title, ".text": text, ".task span": task, ".number": `${number} / ${count}` }
    for (const [selector, each] of Object.entries(words)) bar.querySelector(selector).textContent = unbroken(each)
    bar.querySelector(".task").hidden = !task
    bar.querySelector('[data-value="-1"]').ariaDisabled = number === 1
    bar.querySelector('[data-value="1"]').ariaDisabled = number === count
    if (bar.textContent.includes("$")) typeset(bar)
  }
  model.on("lesson", show)
  show()

  // A clicker always turns the step. The arrows do unless a control needs them.
  document.addEventListener("keydown", (event) => {
    const isTaken = event.composedPath()[0].matches?.("input, select, textarea, [role=option], [role=application]")
    const move = CLICKER[event.key] ?? (isTaken ? null : ARROWS[event.key])
    if (!move || bar.hidden || event.altKey || event.ctrlKey || event.metaKey || document.querySelector("dialog[open]")) return
    event.preventDefault()
    act("lesson-move", move)
  }, { capture: true })

  const [dialog, input] = [byId("lessons"), byId("lesson-file")]
  byId("learn").onclick = () => dialog.showModal()
  byId("lesson-load").onclick = () => input.click()
  let file = null
  let isKept = true // the tab's own file, which is handed on at once
  function send(chosen) {
    file = chosen
    dialog.close()
    act(isKept ? "lesson-kept" : "lesson-file", file)
  }
  function refuse(reason) {
    dialog.close()
    tell(`${reason}. The lesson was not loaded.`)
  }
  takeFiles({ link_key: "lesson", most_bytes: Number(input.dataset.most) }, input, send, refuse)
  isKept = false
  return (key) => keep(key, file) || tell(NOT_KEPT)
}

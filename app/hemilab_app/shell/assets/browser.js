// Joins the page's frame to the server, and does what only a browser can: keep its address and save files.
function save(name, blob) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name })
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

// A plot on screen is a bitmap, so a true SVG needs a copy of it drawn by Bokeh's other back end.
async function vectorImage(shown) {
  const { width, height } = shown.el.getBoundingClientRect()
  const stage = document.body.appendChild(Object.assign(document.createElement("div"), { className: "stage" }))
  stage.style.cssText = "position: fixed; top: 0; left: -20000px"
  const { Serializer } = Bokeh.require("core/serialization")
  const { Deserializer } = Bokeh.require("core/serialization/deserializer")
  const copy = new Deserializer(Bokeh.require("base").default_resolver).decode(new Serializer({ include_defaults: true }).encode(shown.model))
  copy.setv({ output_backend: "svg", js_property_callbacks: {}, toolbar_location: null })
  copy.setv({ sizing_mode: "fixed", width: Math.round(width), height: Math.round(height) })
  const scratch = new (Bokeh.require("document").Document)({ roots: [copy] })
  const views = await Bokeh.embed.add_document_standalone(scratch, stage.appendChild(document.createElement("div")))
  try {
    await new Promise((done) => (scratch.is_idle ? done() : scratch.idle.connect(done)))
    const view = views.get_one(copy)
    // The first layout comes before the legend has a size.
    await new Promise(requestAnimationFrame)
    view.invalidate_layout()
    await view.ready
    view.repaint()
    return await view.export("svg").to_blob()
  } finally {
    scratch.clear()
    stage.remove()
  }
}

// KaTeX is a quarter of a megabyte, so it waits until someone asks for the equations.
async function typeset(dialog) {
  const load = (src) => new Promise((onload) => document.head.append(Object.assign(document.createElement("script"), { src, onload })))
  const folder = dialog.dataset.katex
  if (!folder) return
  delete dialog.dataset.katex
  await load(`${folder}/katex.min.js`)
  await load(`${folder}/contrib/auto-render.min.js`)
  const delimiters = ["$$", "$"].map((sign) => ({ left: sign, right: sign, display: sign === "$$" }))
  renderMathInElement(dialog, { delimiters, output: "mathml" }) // Panel ships KaTeX without its fonts
}

function connectFrame(model) {
  for (const button of document.querySelectorAll("[data-action]")) {
    button.onclick = () => {
      button.closest("[popover]")?.hidePopover()
      model.send_msg({ action: button.dataset.action, value: button.dataset.value ?? "" })
    }
  }
  for (const button of document.querySelectorAll("[popovertarget]")) {
    button.onclick = () => {
      const { left, right, bottom } = button.getBoundingClientRect()
      const across = left < innerWidth / 3 ? `auto auto ${left}px` : `${innerWidth - right}px auto auto`
      button.popoverTargetElement.style.inset = `${bottom + 4}px ${across}`
    }
  }
  const about = document.getElementById("about")
  document.getElementById("explain").onclick = () => {
    about.showModal()
    typeset(about)
  }
  document.getElementById("theme").onclick = () => {
    model.dark = !model.dark
    document.documentElement.dataset.theme = model.dark ? "dark" : "light"
    for (const view of Bokeh.index.all_views()) {
      if (view.model.type !== "Figure") continue
      view.model.properties.outer_width.change.emit() // runs dress.js
      view.canvas_view.primary.ctx.clearRect(-1, -1, 1e4, 1e4) // a repaint misses the outermost pixels
      view.request_repaint()
    }
  }
}

function tell(text) {
  const notice = document.querySelector(".notice")
  notice.hidden = false
  notice.firstElementChild.textContent = text
}

function showStatus({ kind, done, ahead }) {
  for (const name of ["working", "cancelled"]) document.getElementById(name).hidden = kind !== name
  const [bar, words] = document.querySelectorAll("#working :is(progress, span)")
  done == null || ahead ? bar.removeAttribute("value") : (bar.value = done)
  words.textContent = ahead ? `Waiting for ${ahead} heavy ${ahead > 1 ? "requests" : "request"}…` : "Computing…"
}

export function render({ model }) {
  connectFrame(model)
  let timer
  function show() {
    showStatus(model.status)
    // Replacing the address leaves Back alone. Browsers limit how often that may happen.
    clearTimeout(timer)
    if (model.query) timer = setTimeout(() => history.replaceState(null, "", `?${model.query}`), 150)
  }
  model.on(["status", "query"], show)
  show() // the server may have spoken before this script was loaded
  model.on("msg:custom", async ({ notice, name, text, figure }) => {
    if (notice) return tell(notice)
    if (figure == null) return save(name, new Blob([text], { type: "text/plain;charset=utf-8" }))
    const view = Bokeh.index.find_one_by_id(figure)
    save(name, await (name.endsWith(".svg") ? vectorImage(view) : view.export("png", true).to_blob()))
  })
}

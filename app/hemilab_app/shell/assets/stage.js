// How the plots are shown: light or dark, for a projector, a few alone, or on the whole screen.
function redress() {
  for (const view of Bokeh.index.all_views()) {
    if (view.model.type !== "Figure") continue
    view.model.properties.outer_width.change.emit() // runs dress.js
    view.canvas_view.primary.ctx.clearRect(-1, -1, 1e4, 1e4) // a repaint misses the outermost pixels
    view.invalidate_layout()
    view.request_repaint()
  }
}

// What a link to another page adds, so that the look stays.
function look({ dark, projector }) {
  return [dark && "theme=dark", projector && "display=projector"].filter(Boolean).join("&")
}

function connectStage(model) {
  function showLook() {
    root.dataset.theme = model.dark ? "dark" : "light"
    root.toggleAttribute("data-projector", model.projector)
    byId("projector").ariaPressed = model.projector
    for (const link of byId("pages").children) link.search = look(model)
  }
  for (const [id, name] of [["theme", "dark"], ["projector", "projector"]]) {
    byId(id).onclick = () => {
      model[name] = !model[name]
      showLook()
      redress()
    }
  }
  showLook()

  const cards = [...document.querySelectorAll(".card")]
  function showCards() {
    for (const card of cards) card.hidden = model.cards.length > 0 && !model.cards.includes(card.dataset.name)
    cards[0].parentNode.dataset.count = cards.filter((card) => !card.hidden).length
  }
  model.on("cards", showCards)
  showCards()

  let before = null // the cards to go back to
  function fill(card) {
    root.toggleAttribute("data-full", Boolean(card))
    for (const button of document.querySelectorAll(".enlarge")) button.ariaPressed = Boolean(card)
    if (card) [before, model.cards] = [model.cards, [card.dataset.name]]
    else if (before) [before, model.cards] = [null, before]
    // Without the browser's own full screen, the plot still fills the window.
    if (card) root.requestFullscreen?.().catch(() => {})
    else if (document.fullscreenElement) document.exitFullscreen()
  }
  for (const card of cards) {
    card.querySelector(".enlarge").onclick = () => fill(root.hasAttribute("data-full") ? null : card)
    card.querySelector(".all").onclick = () => (model.cards = [])
  }
  model.on("lesson", () => (before = null)) // a step has chosen its own cards
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || fill(null))
  document.addEventListener("keydown", ({ key }) => key === "Escape" && !document.querySelector("dialog[open], :popover-open") && fill(null))
}

// Text that changes with a slider. Unlike Panel's panes it asks for no new layout, and wraps as the page does.
export function render({ model, el }) {
  const show = () => (el.innerHTML = model.html)
  model.on("html", show)
  show()
}

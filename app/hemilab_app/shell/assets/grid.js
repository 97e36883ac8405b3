// A table of text boxes. The server reads them; only the rows near the view exist, so a long table stays quick.
const ROW = 1.75 // em
const SPARE = 8 // rows kept on each side of the view, for the Tab key

const make = (tag, values) => Object.assign(document.createElement(tag), values)

export function render({ model, el }) {
  el.innerHTML = `
    <div class="top"><span class="caption"></span><button type="button" class="add"></button></div>
    <div class="table" role="group"><div class="row head" aria-hidden="true"><span></span></div><div class="rows"></div></div>
    <div class="message" role="alert"></div>`
  const [caption, add, table, head, body, message] =
    [".caption", ".add", ".table", ".head", ".rows", ".message"].map((selector) => el.querySelector(selector))
  const { columns, row_name: noun, limits: [least, most] } = model
  caption.innerHTML = model.caption
  add.textContent = `Add ${noun}`
  table.setAttribute("aria-label", caption.textContent)
  table.style.setProperty("--columns", `var(--index) ${columns.map(({ width }) => `minmax(0, ${width}fr)`).join(" ")} 1.1em`)
  table.style.setProperty("--row", `${ROW}em`)
  table.style.setProperty("--visible", model.visible_rows)
  for (const [place, { heading, unit, suggestions }] of columns.entries()) {
    head.appendChild(make("span", { textContent: heading })).append(make("small", { textContent: unit }))
    el.appendChild(make("datalist", { id: `list-${place}` })).append(...suggestions.map((text) => new Option(text)))
  }

  let draft = model.shown.rows.map((row) => [...row]) // what the boxes say, which may not have been accepted
  let bad = []
  let ticket = 0 // tells the answer to the latest edit from older ones
  let typing = null // the box with an edit that has not been sent
  let adding = false
  const built = new Map()
  const send = (more) => model.send_msg({ rows: draft, ticket: ++ticket, ...more })

  // Cells copied from a spreadsheet fill the table from this box on.
  function paste(event, index, place) {
    const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "")
    if (!/[\t\n]/.test(text)) return
    event.preventDefault()
    const block = text.split(/\r?\n/).map((line) => line.split("\t"))
    if (index + block.length > most || block.some((cells) => place + cells.length > columns.length)) {
      message.textContent = `Not pasted: the table takes ${most} ${noun}s of ${columns.length} cells.`
      return
    }
    for (const [step, cells] of block.entries()) (draft[index + step] ??= columns.map(() => "")).splice(place, cells.length, ...cells)
    typing = null
    draw()
    send()
  }

  function build(index) {
    const row = make("div", { className: "row" })
    row.style.top = `${index * ROW}em`
    row.append(make("small", { textContent: index + 1 }))
    for (const [place, { heading, suggestions }] of columns.entries()) {
      const box = row.appendChild(make("input", { type: "text", autocomplete: "off", spellcheck: false, ariaLabel: `${heading} of ${noun} ${index + 1}` }))
      if (suggestions.length) box.setAttribute("list", `list-${place}`)
      box.oninput = () => (typing = box)
      box.onpaste = (event) => paste(event, index, place)
      box.onchange = box.onblur = () => {
        if (typing !== box || !draft[index]) return
        typing = null
        draft[index][place] = box.value
        send()
      }
    }
    row.appendChild(make("button", { type: "button", textContent: "×", ariaLabel: `Remove ${noun} ${index + 1}`, title: "Remove" })).onclick = () => {
      draft.splice(index, 1)
      draw()
      send()
    }
    return row
  }

  function draw() {
    body.style.height = `${draft.length * ROW}em`
    table.style.setProperty("--index", `${0.2 + 0.5 * String(draft.length).length}em`)
    add.disabled = draft.length >= most
    const top = Math.floor((table.scrollTop / (body.offsetHeight || 1)) * draft.length)
    const [first, last] = [Math.max(top - SPARE, 0), Math.min(top + model.visible_rows + SPARE, draft.length)]
    for (const [index, row] of built) {
      if (index < draft.length && ((first <= index && index < last) || row.matches(":focus-within"))) continue
      built.delete(index)
      row.remove()
    }
    for (let index = first; index < last; index++) {
      if (built.has(index)) continue
      const next = built.get(Math.min(...[...built.keys()].filter((other) => other > index)))
      built.set(index, body.insertBefore(build(index), next ?? null))
    }
    for (const [index, row] of built) {
      row.lastChild.disabled = draft.length <= least
      for (const [place, box] of row.querySelectorAll("input").entries()) {
        if (box !== typing && box.value !== draft[index][place]) box.value = draft[index][place]
        box.title = box.value
        box.setAttribute("aria-invalid", String(bad[0] === index && bad[1] === place))
      }
    }
  }

  model.on("shown", () => {
    const answer = model.shown
    if (answer.ticket != null && answer.ticket !== ticket) return
    if (answer.ticket == null) typing = null
    if (!answer.message) draft = answer.rows.map((row) => [...row])
    bad = answer.cell ?? []
    message.textContent = answer.message ?? ""
    draw()
    if (adding && !answer.message) table.scrollTop = table.scrollHeight
    adding = false
  })
  add.onclick = () => send({ add: (adding = true) })
  table.onscroll = draw
  new ResizeObserver(() => requestAnimationFrame(draw)).observe(body) // the rows grow with the window's text
  draw()
}

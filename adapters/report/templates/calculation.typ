// The pages of the calculation. All words and drawings arrive as data, from pdf.py.
#let data = json(bytes(sys.inputs.data))
#let (ink, slate, rule) = (rgb("#1b1f24"), rgb("#4b535c"), rgb("#c9ced4"))
#let tinted(each) = if each.colour == none { each.text } else { text(fill: rgb(each.colour), each.text) }
#let banner(each) = block(width: 100%, inset: 9pt, stroke: 1.5pt + rgb(each.colour), text(11pt, tinted(each)))

#set document(title: data.title + " " + data.project)
#set text(8.5pt, ink, lang: data.lang, font: ((name: "DejaVu Sans", covers: regex("[\p{Greek}·−–×±°′]")), data.font, "DejaVu Sans"))
#set text(cjk-latin-spacing: none, top-edge: 0.8em, bottom-edge: -0.15em, costs: (widow: 0%, orphan: 0%))
#set par(leading: 0.4em, spacing: 0.7em)
#set page("a4", margin: (x: 37pt, top: 54pt, bottom: 40pt))
#set heading(numbering: "1.1")
#show heading: set text(weight: "regular")
#show heading.where(level: 1): it => block(sticky: true, width: 100%, above: 20pt, below: 8pt, inset: 5pt, fill: rgb("#e4e9f0"), text(13pt, it))
#show heading.where(level: 2): set text(11pt)
#show heading.where(level: 3): set text(9.5pt)
#show heading.where(level: 4): set text(8.5pt)
#set table.cell(breakable: false)

// The cover
#v(110pt)
#align(center, text(28pt, data.title) + parbreak() + text(12pt, data.subtitle))
#v(50pt)
#align(center, text(11pt, table(
  columns: (130pt, 290pt), align: left, inset: 9pt, stroke: (x, y) => (bottom: 0.5pt + slate), ..data.cover.flatten(),
)))
#v(30pt)
#banner(data.verdict)
#for line in data.cautions { par(line) }

#set page(header: context {
  let chapters = query(heading.where(level: 1, outlined: true)).filter(each => each.location().page() <= here().page())
  set text(7.5pt, slate)
  grid(
    columns: (1fr, auto, 50pt), align: (left, right, right), inset: (bottom: 3pt), stroke: (bottom: 0.5pt + slate),
    data.header, if chapters.len() > 0 { chapters.last().body }, counter(page).display("1 / 1", both: true),
  )
})
#heading(numbering: none, outlined: false, bookmarked: true, data.contents)
#show outline.entry.where(level: 1): set block(above: 7pt)
#outline(title: none, depth: 2, indent: 14pt)
#pagebreak()

#let sides = (left: left, center: center, right: right)
#let pages-of(ids) = context {
  let places = ids.map(id => locate(label(id))).dedup(key: each => each.page()).sorted(key: each => each.page())
  places.map(each => link(each, str(each.page()))).join(", ")
}
#let cell(each, fill: none) = table.cell(
  fill: fill,
  colspan: each.across, rowspan: each.down, align: sides.at(each.align) + horizon,
  if each.pages == () { tinted(each) } else { pages-of(each.pages) },
)

#for (k, each) in data.blocks.enumerate() {
  let kind = each.kind
  if kind == "heading" {
    let made = if each.level < 4 { heading(level: each.level, each.text) } else {
      heading(level: 4, numbering: none, outlined: false, each.text)
    }
    if each.id == none { made } else [#made#label(each.id)]
  } else if kind == "table" {
    block(breakable: not each.is_short, above: 5pt, below: 7pt, text(each.size * 1pt, table(
      columns: each.widths.map(width => width * 1fr), inset: (x: 3pt, y: 2.2pt), stroke: (x: none, y: 0.4pt + rule),
      ..if each.head != () { (table.header(..each.head.map(cell.with(fill: rgb("#f0f2f4")))),) },
      align: each.aligns.map(side => sides.at(side) + horizon),
      ..each.body.map(it => if type(it) == str { it } else { cell(it) }),
    )))
  } else if kind == "drawings" {
    block(sticky: each.leads, par(each.svg.map(svg => box(image(bytes(svg), format: "svg"))).join(sym.zws)))
  } else if kind == "banner" {
    banner(each)
  } else if kind == "item" {
    block(spacing: 4pt, text(8pt, list(tinted(each))))
  } else if kind == "text" {
    par(tinted(each))
  } else {
    let leads = kind == "hint" and data.blocks.at(k + 1, default: each).kind != "heading"
    block(sticky: leads, text(7.5pt, slate, tinted(each)))
  }
}

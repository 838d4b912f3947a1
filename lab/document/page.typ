// The look of every PDF. pdf.py writes document.json beside this file.
#let data = json("document.json")
#let (faint, hairline, accent, mark) = ("#57616c", "#c5ccd3", "#1f4e79", "#9a3d00").map(rgb)

#let footer = context {
  set text(9pt, faint)
  let number = if data.cover == none or here().page() > 1 {
    data.words.page.replace("{page}", str(here().page())).replace("{pages}", str(counter(page).final().first()))
  }
  grid(columns: (1fr, auto), gutter: 1em, data.identifier, number)
}
#let stamp = if data.stamp != "" {
  align(right, box(stroke: 0.8pt + mark, radius: 2pt, inset: 4pt, text(9pt, mark, strong(data.stamp))))
}

#set document(title: data.title)
#set page("a4", margin: (left: 25mm, right: 15mm, y: 20mm), header: stamp, footer: footer)
#set text(11pt, font: ("Libertinus Serif", "New Computer Modern", "New Computer Modern Math"), lang: data.language)
#set heading(numbering: "1.")
#show heading: it => block(
  width: 100%, above: 1.5em, below: 0.8em, inset: (bottom: 5pt), stroke: (bottom: 0.8pt + accent), sticky: true,
  text(13pt, accent, [#counter(heading).display() #it.body]),
)
// A box is a place where a line may break.
#show regex("\\S{" + str(data.longest-word + 1) + ",}"): it => it.text.clusters().map(box).join()

#show regex(data.subscripted): it => {
  let (letter, below, equals) = it.text.match(regex(data.subscripted)).captures
  [#emph(letter)#sub(typographic: false, size: 0.75em, below)#equals]
}

#let caption(word, words) = {
  counter(word).step()
  text(10pt)[*#word #context counter(word).display().* #words]
}

#let cells(part, item) = {
  set text(part.size * 1pt, number-width: "tabular")
  set par(leading: 0.45em)
  // A unit such as kJ/m² must not break at its slash.
  show strong: it => { show regex("[^\\s/]{1,4}/[^\\s/]{1,12}"): box; it }
  let gap = if item.folded { calc.quo(part.header.len(), 2) }
  let side(x) = if x in part.text_columns { left } else { right }
  table(
    columns: part.widths.map(width => width * 1pt),
    inset: (x, y) => (x: data.padding * 1em, y: if item.form { 7pt } else if item.compact { 2.6pt } else { 4pt }),
    align: (x, y) => side(x) + if y == 0 { bottom } else { top },
    stroke: (x, y) => if item.form { 0.5pt + faint } else if x != gap {
      (bottom: if y == 0 { 0.8pt } else { 0.4pt + hairline }, top: if y == 1 { 0.8pt })
    },
    ..if part.header.any(words => words != "") { (table.header(..part.header.map(strong)),) },
    // A row that is all empty must still be a line high.
    ..part.rows.flatten().map(words => table.cell(
      breakable: words.len() > 600, if words == "" { box(height: 0.66em) } else { words },
    )),
  )
}

#let draw = (
  Paragraph: item => par(item.text),
  Notice: item => block(
    width: 100%, inset: 8pt, fill: rgb("#fdf4e9"), stroke: (left: 2.5pt + mark),
    breakable: item.text.len() > 1000, item.text,
  ),
  Highlights: item => for row in item.items.chunks(if item.items.len() == 4 { 4 } else { 3 }) {
    let line(size, colour, key) = row.map(each => text(size, colour, each.at(key)))
    block(breakable: false, grid(
      columns: (1fr,) * row.len(), column-gutter: 6pt, fill: rgb("#f1f4f7"),
      inset: (x, y) => (x: 7pt, top: if y == 0 { 7pt } else { 3pt }, bottom: if y == 2 { 7pt } else { 4pt }),
      ..line(9.5pt, faint, "label"), ..line(15pt, black, "value").map(strong), ..line(9.5pt, faint, "remark"),
    ))
  },
  Facts: item => {
    set text(10pt)
    set par(leading: 0.5em)
    let short = item.items.len() <= 6 and item.items.flatten().map(str.len).sum(default: 0) < 1500
    block(breakable: not short, table(
      columns: (1fr, 1fr), inset: 4pt, stroke: (x, y) => (bottom: 0.4pt + hairline),
      ..item.items.map(((name, value)) => (text(faint, name), value).map(
        table.cell.with(breakable: name.len() + value.len() > 600),
      )).flatten(),
    ))
  },
  Items: item => (if item.numbered { enum } else { list })(spacing: 0.8em, ..item.texts),
  Blank: item => block(breakable: item.lines > 15, {
    block(sticky: true, below: 0pt, item.label)
    for index in range(item.lines) { block(width: 100%, height: 8mm, spacing: 0pt, stroke: (bottom: 0.4pt + faint)) }
  }),
  Formula: item => block(width: 100%, above: 1.3em, breakable: item.lines.len() > 6, {
    block(sticky: true, below: 0.8em, item.label)
    for source in item.lines {
      let line = math.equation(block: true, eval(source, mode: "math").body)
      // Widths were estimated. Should a line still be too wide, it shrinks and stays on the page.
      pad(left: 1em, block(spacing: 0.8em, layout(room => {
        let factor = calc.min(1, room.width / calc.max(measure(line).width, 1pt))
        show math.equation: set align(left)
        text(factor * 1em, line)
      })))
    }
    set par(leading: 0.45em)
    for source in item.sources { block(above: 0.7em, inset: (left: 11pt), text(9pt, faint, source)) }
  }),
  Figure: item => block(width: 100%, breakable: false, {
    let picture = image.with(item.file, alt: item.caption)
    align(center, layout(room => {
      let tall = measure(picture(width: room.width)).height > 150mm
      if tall { picture(height: 150mm) } else { picture(width: room.width) }
    }))
    block(above: 0.6em, caption(data.words.figure, item.caption))
  }),
  Table: item => {
    block(sticky: true, above: 1.4em, below: 0.6em, caption(data.words.table, item.caption))
    for (index, part) in item.grids.enumerate() {
      if index > 0 and not item.folded { block(sticky: true, below: 0.6em, text(10pt, data.words.continued)) }
      let short = part.rows.len() <= 8 and part.rows.flatten().map(str.len).sum(default: 0) < 2000
      block(breakable: not (item.folded or short), cells(part, item))
    }
  },
)

#if data.cover == none {
  if data.subtitle != "" { block(below: 0.9em, text(faint, data.subtitle)) }
  block(text(19pt, strong(data.title)))
} else {
  align(center, {
    text(12pt, data.cover.organisation)
    v(3fr)
    block(below: 2em, text(15pt, data.cover.kind))
    block(below: 2em, text(19pt, strong(data.title)))
    block(text(13pt, data.subtitle))
    v(2fr)
    align(right, grid(
      columns: (auto, 65mm), align: left + bottom, column-gutter: 1em, row-gutter: 1.3em,
      ..data.cover.pairs.map(((name, value)) => (
        name, if value == "" { line(length: 100%, stroke: 0.5pt) } else { value },
      )).flatten(),
    ))
    v(3fr)
    text(12pt, data.cover.place_and_year)
  })
  pagebreak(weak: true)
}

#for section in data.sections {
  heading(section.title)
  for item in section.blocks { draw.at(item.kind)(item) }
}

// The pages of a template. All numbers in `data` are millimetres.
#let data = json(bytes(sys.inputs.data))
#let words = data.words
#let margin = data.margin * 1mm
#set document(title: data.title)
#set text(size: 10pt, lang: data.language)
#show heading: set text(size: 11pt)
#show heading: set block(above: 1.1em, below: 0.7em)

#let spot(point) = (point.at(0) * 1mm, point.at(1) * 1mm)
#let trace(points) = (curve.move(spot(points.first())), ..points.slice(1).map(p => curve.line(spot(p))))

#let picture(drawing) = box(width: drawing.size.at(0) * 1mm, height: drawing.size.at(1) * 1mm, {
  set align(top + left)
  for layer in drawing.layers {
    let dash = if layer.dash.len() > 0 { layer.dash.map(length => length * 1mm) }
    let pen = if layer.width > 0 { (thickness: layer.width * 1mm, dash: dash, join: "round") }
    let fill = if layer.fill != none { luma(layer.fill * 100%) }
    for rings in layer.areas {
      let parts = rings.map(ring => (..trace(ring), curve.close(mode: "straight"))).flatten()
      place(curve(stroke: pen, fill: fill, fill-rule: "even-odd", ..parts))
    }
    if layer.lines.len() > 0 { place(curve(stroke: pen, ..layer.lines.map(trace).flatten())) }
    for (x, y, radius) in layer.circles {
      place(dx: (x - radius) * 1mm, dy: (y - radius) * 1mm, circle(radius: radius * 1mm, stroke: pen, fill: fill))
    }
  }
  set text(font: "DejaVu Sans Mono")
  for (x, y, size, string) in drawing.labels {
    place(dx: x * 1mm, dy: (y - 0.38 * size) * 1mm, box(width: 400mm, text(size: size * 1mm, string)))
  }
})

#let rulers = place(bottom + left, dx: margin, dy: -margin, picture(data.rulers))
#let name = (data.title, data.student).filter(part => part != "").join(" · ")
#let one-line(body) = box(width: 100%, height: 4mm, clip: true, inset: (top: 0.5mm), box(width: 2000mm, body))

#set page(paper: "a4", margin: (left: 22mm, bottom: 22mm, top: 14mm, right: 14mm), background: rulers)

#text(size: 15pt, weight: "bold", data.title)
#if data.student != "" { parbreak(); text(size: 12pt, data.student) }
#if data.warnings.len() > 0 {
  block(width: 100%, stroke: 1pt, inset: 2mm, { strong(data.warnings.first()); for line in data.warnings.slice(1) { linebreak(); line } })
}

#grid(
  columns: (1fr, 1fr),
  gutter: 5mm,
  { heading(data.scale); list(..data.facts) },
  {
    heading(words.legend)
    set text(size: 9pt)
    grid(
      columns: 2, column-gutter: 2mm, row-gutter: 1mm, align: horizon,
      ..data.legend.map(entry => (picture(entry.sign), entry.meaning)).flatten(),
    )
  },
)

#heading(words.steps)
#enum(..data.steps)

#heading(words.map)
#grid(
  columns: (40mm,) * 4, column-gutter: 4mm, row-gutter: 3mm,
  ..data.maps.map(entry => block(breakable: false, stack(spacing: 1.5mm, picture(entry.map), text(size: 9pt, entry.title)))),
)

#for tile in data.tiles {
  let (width, height) = spot(tile.page)
  let (x0, y0, x1, y1) = tile.frame.map(value => value * 1mm)
  page(width: width, height: height, margin: 0mm, {
    place(dx: x0, dy: height - y1, box(
      width: x1 - x0, height: y1 - y0, clip: true,
      place(dx: -x0, dy: y1 - height, picture(tile.drawing)),
    ))
    place(dx: margin, dy: margin, block(width: width - 2 * margin - 25mm, {
      set text(size: 9pt)
      stack(
        one-line(strong(name)),
        one-line[#tile.number. #tile.title. #data.scale.],
        one-line(words.check),
      )
    }))
    place(top + right, dx: -margin, dy: margin, picture(tile.map))
  })
}

#one-line(strong(name))
#heading[#words.readings. #data.scale]
#grid(
  columns: (auto, 1fr) * 2, column-gutter: 2mm, row-gutter: 4mm, align: bottom,
  ..words.fields.map(field => (field, line(length: 92%, stroke: 0.3pt))).flatten(),
)
#let blocks = 3
#for rows in data.probes.chunks(blocks * 54) {
  set text(size: 8pt)
  block(breakable: false, grid(
    columns: (1fr,) * blocks, column-gutter: 3mm,
    ..rows.chunks(calc.ceil(rows.len() / blocks)).map(part => table(
      columns: (8mm, 13mm, 13mm, 1fr), rows: 4.2mm, inset: (x: 1mm, y: 0mm), stroke: 0.3pt,
      align: (column, row) => horizon + if row == 0 { center } else { right },
      ..data.headings.map(strong),
      ..part.map(row => (..row, "")).flatten(),
    )),
  ))
}

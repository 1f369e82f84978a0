//! The SVG elements that figures are made of. The origin is at the top left, and y points down.

use crate::text::Level;
use crate::{Color, Text};

pub(crate) type Pixel = (f64, f64);

#[derive(Debug, Clone, Copy)]
pub(crate) struct Rect {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

impl Rect {
    pub(crate) fn right(&self) -> f64 {
        self.left + self.width
    }

    pub(crate) fn bottom(&self) -> f64 {
        self.top + self.height
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right()
            && other.left < self.right()
            && self.top < other.bottom()
            && other.top < self.bottom()
    }

    pub(crate) fn widened(&self, margin: f64) -> Self {
        let (width, height) = (self.width + 2.0 * margin, self.height + 2.0 * margin);
        Self { left: self.left - margin, top: self.top - margin, width, height }
    }

    pub(crate) fn encloses(&self, other: &Self) -> bool {
        self.left <= other.left
            && other.right() <= self.right()
            && self.top <= other.top
            && other.bottom() <= self.bottom()
    }

    /// The shares of the way along a segment at which it enters and leaves, if it does (Liang and
    /// Barsky).
    pub(crate) fn crossing(&self, [from, to]: [Pixel; 2]) -> Option<[f64; 2]> {
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for (start, step, sides) in [
            (from.0, to.0 - from.0, [self.left, self.right()]),
            (from.1, to.1 - from.1, [self.top, self.bottom()]),
        ] {
            if step != 0.0 {
                let [a, b] = sides.map(|side| (side - start) / step);
                (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
            } else if !(sides[0]..=sides[1]).contains(&start) {
                return None;
            }
        }
        (enters <= leaves).then_some([enters, leaves])
    }

    /// The length of the part of a segment that lies inside.
    pub(crate) fn length_within(&self, line @ [from, to]: [Pixel; 2]) -> f64 {
        self.crossing(line).map_or(0.0, |[a, b]| (b - a) * (to.0 - from.0).hypot(to.1 - from.1))
    }

    fn attributes(&self) -> String {
        let Self { left, top, width, height } = self;
        format!(r#"x="{left:.2}" y="{top:.2}" width="{width:.2}" height="{height:.2}""#)
    }
}

/// How a line is drawn. `dashes` is an SVG dash array, and empty for a solid line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Pen {
    pub(crate) color: Color,
    pub(crate) width: f64,
    pub(crate) dashes: &'static str,
}

impl Pen {
    pub(crate) const fn solid(color: Color, width: f64) -> Self {
        Self { color, width, dashes: "" }
    }
}

/// Which part of a text stands at its position.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle, of a text that reads from the bottom up.
    Upward,
}

/// The data of an SVG path.
#[derive(Default)]
pub(crate) struct Outline(String);

impl Outline {
    pub(crate) fn through(points: &[Pixel]) -> Self {
        let mut outline = Self::default();
        outline.add(points);
        outline
    }

    /// Adds a run of straight lines. A single point shows as a dot as wide as the pen.
    pub(crate) fn add(&mut self, points: &[Pixel]) {
        for (i, (x, y)) in points.iter().enumerate() {
            self.0 += &format!("{}{x:.2} {y:.2}", if i == 0 { 'M' } else { 'L' });
        }
        if points.len() == 1 {
            self.0 += "h.01";
        }
    }

    pub(crate) fn add_polygon(&mut self, corners: &[Pixel]) {
        self.add(corners);
        self.0.push('Z');
    }

    pub(crate) fn add_circle(&mut self, (x, y): Pixel, r: f64) {
        let half = |dx: f64| format!("a{r:.2} {r:.2} 0 1 0 {dx:.2} 0");
        self.0 += &format!("M{:.2} {y:.2}{}{}Z", x - r, half(2.0 * r), half(-2.0 * r));
    }
}

#[derive(Default)]
pub(crate) struct Canvas {
    body: String,
    clips: usize,
}

impl Canvas {
    pub(crate) fn path(&mut self, outline: &Outline, pen: Pen, fill: Option<Color>) {
        if outline.0.is_empty() {
            return;
        }
        let Pen { color, width, dashes } = pen;
        let fill = fill.map_or("none".into(), Color::hex);
        let dashes = if dashes.is_empty() {
            String::new()
        } else {
            format!(" stroke-dasharray=\"{dashes}\"")
        };
        self.body += &format!(
            "<path d=\"{}\" fill=\"{fill}\" stroke=\"{}\" stroke-width=\"{width:.2}\"{dashes}/>\n",
            outline.0,
            color.hex(),
        );
    }

    /// Fills the places that lie within an odd number of the polygons of `outline`.
    pub(crate) fn area(&mut self, outline: &Outline, color: Color) {
        if !outline.0.is_empty() {
            let (path, fill) = (&outline.0, color.hex());
            self.body += &format!("<path d=\"{path}\" fill=\"{fill}\" fill-rule=\"evenodd\"/>\n");
        }
    }

    /// Covers `rect` with white, through which what lies under it still shows faintly.
    pub(crate) fn veil(&mut self, rect: Rect) {
        self.body += &format!("<rect {} fill=\"#ffffff\" opacity=\"0.85\"/>\n", rect.attributes());
    }

    pub(crate) fn line(&mut self, from: Pixel, to: Pixel, pen: Pen) {
        self.path(&Outline::through(&[from, to]), pen, None);
    }

    pub(crate) fn border(&mut self, rect: Rect, pen: Pen) {
        let (left, right, top, bottom) = (rect.left, rect.right(), rect.top, rect.bottom());
        let mut outline = Outline::default();
        outline.add_polygon(&[(left, top), (right, top), (right, bottom), (left, bottom)]);
        self.path(&outline, pen, None);
    }

    /// Stretches a PNG image over `rect`.
    pub(crate) fn image(&mut self, rect: Rect, png: &[u8]) {
        use base64::Engine;
        self.body += &format!(
            "<image {} preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{}\"/>\n",
            rect.attributes(),
            base64::engine::general_purpose::STANDARD.encode(png),
        );
    }

    /// Writes `text` with its baseline through the given position.
    pub(crate) fn text(&mut self, text: &Text, (x, y): Pixel, size: f64, anchor: Anchor) {
        if text.is_empty() {
            return;
        }
        let turn = match anchor {
            Anchor::Upward => format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#),
            _ => String::new(),
        };
        // Some converters anchor each span on its own, so a text with spans is placed by its start.
        let has_spans = text.runs.iter().any(|(level, _)| *level != Level::Base);
        let (x, anchor) = match anchor {
            Anchor::Start => (x, ""),
            Anchor::End if has_spans => (x - text.width(size), ""),
            Anchor::End => (x, r#" text-anchor="end""#),
            _ if has_spans => (x - 0.5 * text.width(size), ""),
            _ => (x, r#" text-anchor="middle""#),
        };
        self.body +=
            &format!(r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.2}"{anchor}{turn}>"#);
        let mut dropped = 0.0;
        for (level, run) in &text.runs {
            let run = run.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            let (factor, drop) = level.size_and_drop();
            self.body += &if drop == 0.0 && dropped == 0.0 {
                run
            } else {
                let (dy, size) = (size * (drop - dropped), size * factor);
                format!(r#"<tspan dy="{dy:.2}" font-size="{size:.2}">{run}</tspan>"#)
            };
            dropped = drop;
        }
        self.body += "</text>\n";
    }

    /// Shows only that part of what `draw` draws which lies in `rect`.
    pub(crate) fn clipped(&mut self, rect: Rect, draw: impl FnOnce(&mut Self)) {
        self.clips += 1;
        // The name holds the place, so figures that are pasted into one page do not clash.
        let Rect { left, top, width, height } = rect;
        let id = format!("clip{}-{left:.0}-{top:.0}-{width:.0}-{height:.0}", self.clips);
        self.body += &format!(
            "<clipPath id=\"{id}\"><rect {}/></clipPath>\n<g clip-path=\"url(#{id})\">\n",
            rect.attributes()
        );
        draw(self);
        self.body += "</g>\n";
    }

    pub(crate) fn finish(self, width: f64, height: f64) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
             font-family=\"DejaVu Sans, Verdana, sans-serif\" stroke-linecap=\"round\" \
             stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n\
             {}</svg>\n",
            self.body
        )
    }
}

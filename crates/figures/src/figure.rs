//! Panels laid out in rows, and the SVG and PNG of them.

use crate::canvas::{Anchor, Canvas};
use crate::frame::{BELOW, Frame};
use crate::legend::{self, Entry};
use crate::{Panel, Text};
use resvg::{tiny_skia, usvg};

const TITLE_SIZE: f64 = 14.5;
/// The free space around the figure and between its panels.
const PADDING: f64 = 10.0;
/// Pixels of a PNG to each pixel of the figure, which is sharp enough to print.
const PNG_SCALE: f32 = 2.0;

/// One or more panels, with a title.
#[derive(Debug, Clone)]
pub struct Figure {
    panels: Vec<Panel>,
    columns: usize,
    title: Text,
    panel_size: (f64, f64),
}

/// A figure that could not be turned into pixels.
#[derive(Debug, thiserror::Error)]
#[error("the figure could not be drawn: {0}")]
pub struct RenderError(String);

impl Figure {
    /// A figure of one panel.
    pub fn new(panel: Panel) -> Self {
        Self::grid(1, [panel])
    }

    /// Panels in rows of `columns`, from left to right. They share one legend, unless one look
    /// has different names in different panels.
    pub fn grid(columns: usize, panels: impl IntoIterator<Item = Panel>) -> Self {
        let panels = Vec::from_iter(panels);
        let columns = columns.min(panels.len()).max(1);
        let panel_size = match columns {
            1 => (520.0, 340.0),
            2 => (370.0, 270.0),
            _ => (280.0, 220.0),
        };
        Self { panels, columns, title: Text::default(), panel_size }
    }

    /// Sets the line of text above all the panels.
    #[must_use]
    pub fn title(self, title: impl Into<Text>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Sets the size of the box of each panel, from 100 to 4,000 pixels each way.
    #[must_use]
    pub fn panel_size(self, width: u32, height: u32) -> Self {
        let side = |pixels: u32| f64::from(pixels.clamp(100, 4000));
        Self { panel_size: (side(width), side(height)), ..self }
    }

    /// The figure as an SVG document. Its text stays text, in DejaVu Sans or a font like it.
    pub fn svg(&self) -> String {
        let (width, height) = self.panel_size;
        let mut frames: Vec<Frame> = self.panels.iter().map(|p| p.frame(width, height)).collect();
        let (edges, shared) = (self.place_columns(&mut frames), self.shared_legend());
        let width = edges[self.columns].max(4.0 * PADDING);
        let (mut canvas, mut top) = (Canvas::default(), 0.5 * PADDING);
        if !self.title.is_empty() {
            top += TITLE_SIZE + PADDING;
            let size = self.title.size_to_fit(TITLE_SIZE, width - 2.0 * PADDING);
            canvas.text(&self.title, (0.5 * width, top - 6.0), size, Anchor::Middle);
        }
        for (panels, frames) in
            self.panels.chunks(self.columns).zip(frames.chunks_mut(self.columns))
        {
            top += panels.iter().map(Panel::room_above).fold(0.0, f64::max);
            let tallest = frames.iter().map(|frame| frame.rect.height).fold(0.0, f64::max);
            let (below, mut legends) = (top + tallest + BELOW, 0.0_f64);
            for ((panel, frame), sides) in panels.iter().zip(frames).zip(edges.windows(2)) {
                frame.rect.top = top + 0.5 * (tallest - frame.rect.height);
                panel.draw(&mut canvas, frame);
                if shared.is_none() {
                    let (left, room) = (sides[0] + PADDING, sides[1] - sides[0] - 2.0 * PADDING);
                    legends =
                        legends.max(legend::draw(&mut canvas, &panel.legend(), left, below, room));
                }
            }
            top = below + legends;
        }
        let entries = shared.unwrap_or_default();
        top += legend::draw(&mut canvas, &entries, PADDING, top, width - 2.0 * PADDING);
        canvas.finish(width.ceil(), (top + PADDING).ceil())
    }

    /// The figure as a PNG file, at twice its size. The font is bundled, so it is the same on
    /// every machine.
    pub fn png(&self) -> Result<Vec<u8>, RenderError> {
        png_of_svg(&self.svg())
    }

    /// Lines up the boxes of each column, and returns the edges of the columns.
    fn place_columns(&self, frames: &mut [Frame]) -> Vec<f64> {
        let mut edges = vec![0.0];
        for column in 0..self.columns {
            let members = (column..frames.len()).step_by(self.columns);
            let most = |size: &dyn Fn(usize) -> f64| members.clone().map(size).fold(0.0, f64::max);
            let left = edges[column] + 0.5 * PADDING + most(&|i| frames[i].room_left());
            let widest = most(&|i| frames[i].rect.width);
            edges.push(left + widest + most(&|i| self.panels[i].room_right(&frames[i])) + PADDING);
            for i in members {
                frames[i].rect.left = left + 0.5 * (widest - frames[i].rect.width);
            }
        }
        edges
    }

    /// The entries of all panels, if they do not contradict each other.
    fn shared_legend(&self) -> Option<Vec<Entry>> {
        let mut shared: Vec<Entry> = Vec::new();
        for entry in self.panels.iter().flat_map(Panel::legend) {
            if shared.contains(&entry) {
                continue;
            }
            if self.panels.len() > 1 && shared.iter().any(|e| e.0 == entry.0 || e.1 == entry.1) {
                return None;
            }
            shared.push(entry);
        }
        Some(shared)
    }
}

/// The PNG of what [`Figure::svg`] gave, for a caller that has kept only that text.
pub fn png_of_svg(svg: &str) -> Result<Vec<u8>, RenderError> {
    let mut options = usvg::Options::default();
    options.fontdb_mut().load_font_data(crate::text::font().to_vec());
    let tree =
        usvg::Tree::from_str(svg, &options).map_err(|error| RenderError(error.to_string()))?;
    let size = tree.size().to_int_size().scale_by(PNG_SCALE);
    let mut image = size
        .and_then(|size| tiny_skia::Pixmap::new(size.width(), size.height()))
        .ok_or_else(|| RenderError("it is too large".into()))?;
    let scale = tiny_skia::Transform::from_scale(PNG_SCALE, PNG_SCALE);
    resvg::render(&tree, scale, &mut image.as_mut());
    image.encode_png().map_err(|error| RenderError(error.to_string()))
}

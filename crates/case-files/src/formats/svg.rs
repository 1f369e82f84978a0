//! SVG drawings: every `<line>`, `<polyline>` and `<path>` that is shown.
//!
//! Lengths are the user units of the outermost `<svg>`, those of its `viewBox`. The y axis of a
//! drawing points down, so y changes its sign and the plate looks as the drawing does. Numbers stay
//! doubles throughout, which is why the tree is walked here and not by a renderer.

mod bounds;
mod path;
mod style;

use super::foreign;
use crate::case::Origin;
use crate::crs::{Crs, Units};
use crate::error::{Remark, quoted};
use crate::limits::{self, MAX_ELEMENT_DEPTH, MAX_ELEMENTS, MAX_FILE_BYTES};
use crate::sketch::{Course, Sketch, Skipped};
use crate::text::Lines;
use kurbo::Affine;
use roxmltree::{Document, Node, ParsingOptions};
use std::collections::HashMap;
use style::Styles;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, Transform, ViewBox};

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
/// Elements that only describe their parent.
const NOTES: [&str; 3] = ["title", "desc", "metadata"];
/// The user units in an inch, as CSS fixes them.
const INCH: f64 = 96.0;

/// Whether the text starts as XML does.
pub(super) fn is_known_by(text: &str) -> bool {
    let starts = ["<?xml", "<!", "<svg", "<kml", "<gpx", "<html", "<VTKFile"];
    starts.iter().any(|start| text.trim_start().starts_with(start))
}

pub(super) fn parse(text: &str) -> Result<Sketch, Remark> {
    let lines = Lines::of(text);
    let root = bounds::check(text, &lines)?;
    if root != "svg" && !root.is_empty() {
        return Err(Remark::on_file(foreign::xml(root)));
    }
    // Text between elements counts as a node too.
    let options = ParsingOptions { allow_dtd: true, nodes_limit: 2 * MAX_ELEMENTS as u32 + 2 };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
        let is_closed = text.contains("</svg>") || text.contains(":svg>");
        if !is_closed || matches!(error, UnexpectedEndOfStream | UnclosedRootNode | NoRootNode) {
            Remark::at(lines.at(text.trim_end().len()), "the SVG is cut short")
        } else {
            Remark::at(error.pos().row as usize, format!("the SVG is not valid XML: {error}"))
        }
    })?;
    let targets = document.descendants().filter_map(|node| Some((node.attribute("id")?, node)));
    let mut reader = Reader {
        lines,
        styles: Styles::of(&document)?,
        targets: targets.collect(),
        sketch: Sketch::default(),
        visits: 0,
        copied: 0,
    };
    let place = Place { transform: Affine::FLIP_Y, is_visible: true, user: None, depth: 0 };
    reader.element(document.root_element(), place)?;
    reader.sketch.crs = Crs::of(Units::Lengths);
    Ok(reader.sketch)
}

/// What an element inherits from those around it.
#[derive(Clone, Copy)]
struct Place<'a> {
    /// From its user units to the plate.
    transform: Affine,
    is_visible: bool,
    /// The `<use>` that refers to it directly.
    user: Option<Node<'a, 'a>>,
    depth: usize,
}

struct Reader<'a> {
    lines: Lines,
    styles: Styles<'a>,
    /// The elements that have an id.
    targets: HashMap<&'a str, Node<'a, 'a>>,
    sketch: Sketch,
    visits: usize,
    /// The bytes of all that `<use>` has referred to so far.
    copied: usize,
}

impl<'a> Reader<'a> {
    fn element(&mut self, node: Node<'a, 'a>, outer: Place<'a>) -> Result<(), Remark> {
        let line = self.lines.at(node.range().start);
        self.visits += 1;
        limits::check(self.visits, MAX_ELEMENTS, "elements", line)?;
        limits::check(outer.depth, MAX_ELEMENT_DEPTH, "levels of nested elements", line)?;
        let tag = node.tag_name().name();
        let is_group =
            ["svg", "g", "a", "switch"].contains(&tag) || (tag == "symbol" && outer.user.is_some());
        let is_line = ["line", "polyline", "path"].contains(&tag);
        let is_area = ["polygon", "rect", "circle", "ellipse"].contains(&tag);
        let is_foreign = node.tag_name().namespace().is_some_and(|space| space != SVG);
        if is_foreign || !(is_group || is_line || is_area || tag == "use") {
            return Ok(());
        }
        let fault = |cause: String| Remark::at(line, format!("<{tag}>: {cause}"));
        let look = self.styles.look(node).map_err(fault)?;
        let is_visible = look.is_visible.unwrap_or(outer.is_visible);
        if !look.is_displayed || (!is_visible && (is_line || is_area)) {
            self.sketch.skip(Skipped::Hidden, line);
            return Ok(());
        }
        let transform = outer.transform * own_transform(node).map_err(fault)?;
        let mut inner = Place { transform, is_visible, user: None, depth: outer.depth + 1 };
        if is_area {
            self.sketch.skip(Skipped::Area, line);
        } else if is_line {
            let id = outer.user.unwrap_or(node).attribute("id");
            self.add(strokes(node, transform).map_err(fault)?, id, line)?;
        } else if tag == "use" {
            let link = node.attribute((XLINK, "href")).or(node.attribute("href")).unwrap_or("");
            let target = link.strip_prefix('#').and_then(|id| self.targets.get(id));
            let target =
                target.ok_or_else(|| fault(format!("{} is not in the file", quoted(link))))?;
            self.copied += target.range().len();
            limits::check(self.copied, MAX_FILE_BYTES, "bytes that <use> copies", line)?;
            inner.transform *= Affine::translate(pair(node, "x", "y").map_err(fault)?);
            self.element(*target, Place { user: Some(node), ..inner })?;
        } else {
            if ["svg", "symbol"].contains(&tag) && outer.depth > 0 {
                inner.transform *= viewport(node, outer.user).map_err(fault)?;
            }
            let children = node.children().filter(Node::is_element);
            let mut shown = children.filter(|child| !child.has_attribute("requiredExtensions"));
            if tag == "switch" {
                // Its children are alternatives, of which a viewer shows the first that it can.
                let is_drawn = |child: &Node<'_, '_>| !NOTES.contains(&child.tag_name().name());
                return shown.find(is_drawn).map_or(Ok(()), |child| self.element(child, inner));
            }
            shown.try_for_each(|child| self.element(child, inner))?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        strokes: Vec<path::Stroke>,
        id: Option<&str>,
        line: usize,
    ) -> Result<(), Remark> {
        if strokes.is_empty() {
            self.sketch.skip(Skipped::Empty, line);
        }
        strokes.into_iter().try_for_each(|pieces| {
            self.sketch
                .push(Course::Pieces(pieces), Origin { line, id: id.map(super::ids::shared) })
        })
    }
}

fn strokes(node: Node<'_, '_>, transform: Affine) -> Result<Vec<path::Stroke>, String> {
    let attribute = |name| node.attribute(name).unwrap_or_default();
    match node.tag_name().name() {
        "line" => path::polyline(&[pair(node, "x1", "y1")?, pair(node, "x2", "y2")?], transform),
        "polyline" => {
            let numbers = svgtypes::NumberListParser::from(attribute("points"));
            let numbers = numbers.collect::<Result<Vec<_>, _>>();
            let numbers = numbers.map_err(|error| format!("its points are damaged: {error}"))?;
            let (points, []) = numbers.as_chunks::<2>() else {
                return Err("its points end with an x that has no y".to_owned());
            };
            path::polyline(&Vec::from_iter(points.iter().map(|&[x, y]| (x, y))), transform)
        }
        _ => path::parse(attribute("d"), transform),
    }
}

fn own_transform(node: Node<'_, '_>) -> Result<Affine, String> {
    let Some(text) = node.attribute("transform").filter(|text| text.trim() != "none") else {
        return Ok(Affine::IDENTITY);
    };
    let Transform { a, b, c, d, e, f } =
        text.parse().map_err(|error| format!("its transform is damaged: {error}"))?;
    Ok(Affine::new([a, b, c, d, e, f]))
}

/// The attribute as a length in user units, if the element has it.
fn length(node: Node<'_, '_>, name: &str) -> Result<Option<f64>, String> {
    let Some(text) = node.attribute(name) else { return Ok(None) };
    let fault = |why| format!("{name} is {}, which {why}", quoted(text));
    let Length { number, unit } = text.trim().parse().map_err(|_| fault("is no length"))?;
    let size = match unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::In => INCH,
        LengthUnit::Cm => INCH / 2.54,
        LengthUnit::Mm => INCH / 25.4,
        LengthUnit::Pt => INCH / 72.0,
        LengthUnit::Pc => INCH / 6.0,
        _ => return Err(fault("depends on the font or the window; give it in user units")),
    };
    Ok(Some(number * size))
}

/// Two lengths, each 0 if it is left out.
fn pair(node: Node<'_, '_>, x: &str, y: &str) -> Result<(f64, f64), String> {
    Ok((length(node, x)?.unwrap_or(0.0), length(node, y)?.unwrap_or(0.0)))
}

/// The transform that fits an inner `<svg>` or a `<symbol>` into the box that it is given.
fn viewport(node: Node<'_, '_>, user: Option<Node<'_, '_>>) -> Result<Affine, String> {
    let corner = Affine::translate(pair(node, "x", "y")?);
    let Some(view) = node.attribute("viewBox") else { return Ok(corner) };
    let view: ViewBox = view.parse().map_err(|_| "its viewBox is damaged")?;
    let size = |name| {
        let owner = user.filter(|user| user.has_attribute(name)).unwrap_or(node);
        length(owner, name)?.ok_or_else(|| format!("it has a viewBox, but no {name}"))
    };
    let (width, height) = (size("width")?, size("height")?);
    let AspectRatio { align, slice, .. } = (node.attribute("preserveAspectRatio").map(str::parse))
        .unwrap_or(Ok(AspectRatio::default()))
        .map_err(|_| "its preserveAspectRatio is damaged")?;
    let (mut x_scale, mut y_scale) = (width / view.w, height / view.h);
    if align != Align::None {
        x_scale = if slice { x_scale.max(y_scale) } else { x_scale.min(y_scale) };
        y_scale = x_scale;
    }
    // The share of the spare room that goes before the drawing, along x and along y.
    let (x_share, y_share) = match align {
        Align::None | Align::XMinYMin => (0.0, 0.0),
        Align::XMidYMin => (0.5, 0.0),
        Align::XMaxYMin => (1.0, 0.0),
        Align::XMinYMid => (0.0, 0.5),
        Align::XMidYMid => (0.5, 0.5),
        Align::XMaxYMid => (1.0, 0.5),
        Align::XMinYMax => (0.0, 1.0),
        Align::XMidYMax => (0.5, 1.0),
        Align::XMaxYMax => (1.0, 1.0),
    };
    let spare = (x_share * (width - x_scale * view.w), y_share * (height - y_scale * view.h));
    let scale = Affine::scale_non_uniform(x_scale, y_scale);
    Ok(corner * Affine::translate(spare) * scale * Affine::translate((-view.x, -view.y)))
}

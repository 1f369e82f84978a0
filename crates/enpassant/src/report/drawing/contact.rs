//! The open, slipping and stuck stretches of cracks in contact.

use super::lines::{line_width, xy};
use crate::{FaceState, FaceZone, Piece, Plate};
use figures::{Color, Panel, Series};

/// Each state with its name and its place in the palette. Paths take the first places.
const STATES: [(FaceState, &str, usize); 3] = [
    (FaceState::Open, "open", 5),
    (FaceState::Slip, "slipping", 4),
    (FaceState::Stick, "stuck", 3),
];
/// A zone is drawn as a band under its crack, and so many times as wide.
const BAND: f64 = 3.6;
/// The part of a zone on one curved edge is drawn as this many straight lines.
const LINES: u32 = 12;

/// Adds a band along each of the `zones`. Cracks that are added afterward stay visible on it.
pub(in crate::report) fn with_zones(panel: Panel, plate: &Plate, zones: &[FaceZone]) -> Panel {
    let width = BAND * line_width(plate.cracks().len());
    STATES.into_iter().fold(panel, |panel, (state, name, color)| {
        let own = zones.iter().filter(|zone| zone.state == state);
        let lines = Vec::from_iter(own.flat_map(|zone| lines(plate, zone)));
        if lines.is_empty() {
            return panel;
        }
        panel.series(Series::lines(lines).color(Color::nth(color)).width(width).label(name))
    })
}

/// Adds the zones of a rough solve, if the plate has contact. A solve that fails adds none.
pub(in crate::report) fn with_sketched_zones(panel: Panel, plate: &Plate) -> Panel {
    match plate.has_contact().then(|| plate.sketch()) {
        Some(Ok(sketch)) => with_zones(panel, plate, &plate.zones(&sketch)),
        _ => panel,
    }
}

/// One line for each edge that the zone covers.
fn lines(plate: &Plate, zone: &FaceZone) -> Vec<Vec<(f64, f64)>> {
    let graph = &plate.graph;
    let legs =
        graph.courses[zone.crack].iter().filter(|leg| leg.to > zone.from && leg.from < zone.to);
    legs.map(|leg| {
        let (from, to) = (zone.from.max(leg.from), zone.to.min(leg.to));
        let count = if let Piece::Segment { .. } = graph.edges[leg.edge].piece { 1 } else { LINES };
        let lengths = (0..=count).map(|i| from + (to - from) * f64::from(i) / f64::from(count));
        let sides = lengths.filter_map(|s| graph.at_length(zone.crack, s).into_iter().next());
        sides.map(|side| xy(&plate.position(side.place))).collect()
    })
    .collect()
}

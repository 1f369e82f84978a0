//! From the description of a plate to its graph.
//!
//! Cracks that meet nothing, in a plate with no boundary, are their own graph. Otherwise:
//!
//! 1. ends within the snapping distance of each other are merged (`merge`);
//! 2. all pieces are split where they meet, which gives a net (`weld`);
//! 3. ends that overshoot are cut back, what lies outside the plate is dropped, and ends that fall
//!    short are continued (`mend`);
//! 4. the boundaries are cut into walls at corners, mouths, forces and the ends of loads (`walls`);
//! 5. the regions are found, and the loads on each piece are balanced.
//!
//! Each step treats all cracks at once, so the result does not depend on their order.

mod assemble;
mod bare;
mod boundary;
mod chain;
mod check;
mod lengths;
mod mend;
mod merge;
mod net;
mod scales;
mod stations;
mod walls;
mod weld;

use crate::balance::NetLoad;
use crate::{Condition, Entry, Graph, Imbalance, Notice, Places, Setup, SetupError};
use boundary::Boundary;
use chain::Chain;
use elastic_core::{Crack, Point, are_separate};
use net::{Net, Owner};
use scales::{Frame, Scales};
use std::collections::BTreeSet;

impl Graph {
    /// Checks a problem and builds its graph, with what the user should be told about it.
    pub fn new(setup: &Setup) -> Result<(Self, Vec<Notice>), SetupError> {
        let mut notices = check::check(setup)?;
        let frame = Frame::of(setup);
        let boundaries = Boundary::all(setup, frame.origin)?;
        let frame = frame.with_boundaries(&boundaries);
        let cracks = chain::resolved_cracks(setup, frame.origin)?;
        let is_plain = boundaries.is_empty() && setup.snap.unwrap_or(0.0) == 0.0;
        let mut graph = if is_plain && are_separate_as_given(setup, &cracks, frame.origin) {
            separate(setup, &cracks)
        } else {
            let scales = Scales::new(setup, &cracks, &boundaries, &frame);
            joined(setup, &cracks, &boundaries, &scales, &mut notices)?
        };
        graph.origin = frame.origin;
        graph.material = setup.material;
        walls::set_scales(&mut graph, setup);
        graph.balance().map_err(|net| unbalanced(setup, &net, frame.origin))?;
        notices.extend(lengths::measure_cracks(&mut graph, &cracks));
        Ok((graph, notices))
    }
}

/// Whether no cracks meet, to the rounding of their coordinates in the user's frame.
fn are_separate_as_given(setup: &Setup, cracks: &[Crack], origin: Point) -> bool {
    are_separate(if origin == Point::ZERO { cracks } else { &setup.cracks })
}

fn separate(setup: &Setup, cracks: &[Crack]) -> Graph {
    let mut graph = Graph::separate(cracks, &setup.load);
    for edge in &mut graph.edges {
        if let Condition::Crack(faces) = &mut edge.condition {
            *faces = assemble::faces_of(setup, faces.crack);
        }
    }
    graph
}

fn joined(
    setup: &Setup,
    cracks: &[Crack],
    boundaries: &[Boundary],
    scales: &Scales,
    notices: &mut Vec<Notice>,
) -> Result<Graph, SetupError> {
    let bare = bare::bare_plate(setup, boundaries, scales)?;
    let plate = Places::new(&bare);
    let mut chains: Vec<Chain> = cracks.iter().map(Chain::new).collect();
    let mut changed = merge::merge_ends(&mut chains, boundaries, scales);

    let mut net = Net::default();
    for (number, boundary) in boundaries.iter().enumerate() {
        net.add_loop(Owner::Boundary(number), &boundary.sides);
    }
    for (number, chain) in chains.iter().enumerate() {
        net.add_chain(Owner::Crack(number), &chain.pieces, chain.start);
    }
    let weld =
        |net: &mut Net| weld::weld(net, scales.weld).map_err(|e| e.error(setup, scales.origin));
    weld(&mut net)?;
    let cut_back = mend::cut_back(&mut net, scales);
    let mut clipped = mend::clip(&mut net, &plate);
    let continued = mend::continue_tips(&mut net, scales);
    if !(cut_back.is_empty() && continued.is_empty()) {
        weld(&mut net)?;
        clipped.append(&mut mend::clip(&mut net, &plate));
    }
    changed.extend(cut_back.into_iter().chain(continued));
    if !changed.is_empty() {
        notices.push(Notice::Snapped { ends: changed.len(), distance: scales.snap });
    }

    let mut graph = Graph::separate(&[], &setup.load);
    let vertex_of = assemble::add_cracks(&mut graph, &net, setup, scales, notices)?;
    notices.extend(report_clipping(&graph, setup, &clipped)?);
    walls::add_walls(&mut graph, setup, boundaries, &net, &vertex_of, scales)?;
    (0..graph.vertices.len()).for_each(|vertex| graph.sort_arms(vertex));
    notices.extend(assemble::name_tips(&mut graph, setup, scales.origin));
    graph.find_regions();
    graph.find_free_motions();
    Ok(graph)
}

fn report_clipping(
    graph: &Graph,
    setup: &Setup,
    clipped: &BTreeSet<usize>,
) -> Result<Option<Notice>, SetupError> {
    if let Some(&crack) = clipped.iter().find(|&&crack| graph.courses[crack].is_empty()) {
        return Err(SetupError::CrackOutside { crack: setup.crack_name(crack) });
    }
    if graph.edges.is_empty() && setup.outline.is_none() && setup.holes.is_empty() {
        return Err(SetupError::NoLength { crack: setup.crack_name(0) });
    }
    let cracks = clipped.len();
    Ok(clipped.first().map(|&first| Notice::Clipped { cracks, first: setup.crack_name(first) }))
}

fn unbalanced(setup: &Setup, net: &NetLoad, origin: Point) -> SetupError {
    let force = (!setup.forces.is_empty()).then_some(Entry::Force(0));
    let pin = setup.holes.iter().position(|hole| hole.force.is_some()).map(Entry::Hole);
    let pulled = setup.edges.iter().position(|edge| edge.traction.is_some());
    let edge = pulled.or((!setup.edges.is_empty()).then_some(0)).map(Entry::Edge);
    SetupError::Unbalanced(Box::new(Imbalance {
        force: net.force,
        moment: net.moment,
        center: origin + net.center,
        cut_by: net.cut_by.map(|crack| setup.crack_name(crack)),
        entry: force.or(pin).or(edge).unwrap_or(Entry::Load),
    }))
}

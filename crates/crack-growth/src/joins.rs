//! What happens to a tip that has met a crack or a wall.

use crate::elastic::Elastic;
use crate::error::Warning;
use crate::motion::Pose;
use crate::path::Stop;
use crate::problem::Ligaments;
use crate::record::{Link, link};
use crate::state::State;
use crate::surroundings::{Neighbour, Surroundings};
use crack_bem::SolveError;
use elastic_core::Point;
use plate_graph::Graph;

/// A link goes straight ahead if that arrives within this many times the distance of meeting.
const STRAIGHT_AHEAD: f64 = 4.0;
/// A neighbour is a tip if it lies within this share of its distance from it.
const AT_TIP: f64 = 1e-6;
/// A parted plate is solved to at least this relative error, and has lost its load if no K is more
/// than the second share of the scale at the start.
const PARTED_SOLVE: f64 = 1e-6;
const UNLOADED: f64 = 1e-4;

/// Stops or joins each of the `advancing` fronts that has met something. Returns whether one has.
/// After a join, the plate is solved afresh to the relative `error`.
pub(crate) fn meet(
    state: &mut State,
    elastic: &mut Elastic,
    advancing: &[usize],
    error: f64,
) -> Result<bool, SolveError> {
    let around = Surroundings::new(state);
    // Where ligaments are kept, a tip at rest stops too.
    let fronts = match state.problem.ligaments {
        Ligaments::Kept => state.live().collect(),
        Ligaments::Broken => {
            Vec::from_iter(advancing.iter().copied().filter(|&own| state.fronts[own].is_live))
        }
    };
    let meetings: Vec<(usize, Pose, Neighbour)> = fronts
        .into_iter()
        .flat_map(|front| {
            around.meetings(front).into_iter().map(move |(pose, near)| (front, pose, near))
        })
        .collect();
    if meetings.is_empty() {
        return Ok(false);
    }
    let aims: Vec<Point> =
        meetings.iter().map(|(_, pose, near)| aim(&around, pose, near, &meetings)).collect();
    if state.problem.ligaments == Ligaments::Kept {
        for (front, pose, near) in meetings {
            state.stop(front, Stop::MetCrack);
            state.warn(Warning::MetCrack {
                tip: state.id(&pose),
                crack: near.crack.unwrap_or_default(),
            });
        }
        return Ok(true);
    }
    let (pieces_before, mut is_balanced) = (pieces(&state.graph), true);
    for ((front, pose, _), aim) in meetings.into_iter().zip(aims) {
        is_balanced &= join(state, front, pose, aim);
    }
    let has_broken = if !is_balanced {
        true
    } else if pieces(&state.graph) > pieces_before {
        is_unloaded(state, elastic, error.min(PARTED_SOLVE))?
    } else {
        if state.live().next().is_some() {
            state.refresh(elastic, error)?;
        }
        false
    };
    if has_broken {
        state.record.broke = Some(state.record.links.last().map_or(0, |link| link.batch));
        state
            .live()
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|front| state.stop(front, Stop::Broke));
    }
    state.batches += 1;
    Ok(true)
}

/// The point to which a tip is linked.
fn aim(
    around: &Surroundings,
    pose: &Pose,
    near: &Neighbour,
    meetings: &[(usize, Pose, Neighbour)],
) -> Point {
    let is_there = |other: &Pose| (other.position - near.point).norm() <= AT_TIP * near.distance;
    let ahead =
        around.places.ray(pose.position, Point::cis(pose.theta), STRAIGHT_AHEAD * near.limit);
    match ahead {
        Some((place, _)) if !meetings.iter().any(|(_, other, _)| is_there(other)) => {
            around.state.graph.point(place)
        }
        _ => near.point,
    }
}

/// Links a tip to `aim`, unless another's link already ends on it. Returns whether the loads still
/// balance.
fn join(state: &mut State, front: usize, pose: Pose, aim: Point) -> bool {
    if state.place(&pose).is_none() {
        return true;
    }
    let id = state.id(&pose);
    let Some((joined, is_wall)) = link(&mut state.graph, id, aim) else { return true };
    let (moment, batch) = (state.record.steps.len(), state.batches);
    state.record.links.push(Link {
        tip: pose.tip,
        moment,
        batch,
        point: joined.point,
        is_own: true,
    });
    state.stop(front, if is_wall { Stop::MetEdge } else { Stop::MetCrack });
    // A tip on which the link ends shares it.
    for front in 0..state.fronts.len() {
        let is_end = |other: &&Pose| other.tip != pose.tip && state.place(other).is_none();
        let is_new = |other: &&Pose| state.record.links.iter().all(|link| link.tip != other.tip);
        if let Some(tip) =
            state.fronts[front].poses.iter().filter(is_end).find(is_new).map(|other| other.tip)
        {
            state.record.links.push(Link {
                tip,
                moment,
                batch,
                point: pose.position,
                is_own: false,
            });
            state.stop(front, Stop::MetCrack);
            state.record.stops[tip] = Some((Stop::MetCrack, moment));
        }
    }
    (state.has_jumped, state.planned_error, state.snapshot) = (true, f64::INFINITY, None);
    joined.balanced
}

/// The number of pieces into which the cracks cut the plate.
fn pieces(graph: &Graph) -> usize {
    graph.regions.iter().filter(|region| region.is_plate).count()
}

/// Whether the loads open no tip of a plate that has just been parted, or no contact holds a piece.
fn is_unloaded(state: &mut State, elastic: &mut Elastic, error: f64) -> Result<bool, SolveError> {
    if state.graph.tips.is_empty() {
        return Ok(true);
    }
    match state.refresh(elastic, error) {
        Err(SolveError::Unheld { .. }) => return Ok(true),
        other => other?,
    }
    let is_open = |front: usize| {
        !state.is_closed(front) && state.fronts[front].rank() > UNLOADED * state.problem.first_scale
    };
    Ok(!(0..state.fronts.len()).any(is_open))
}

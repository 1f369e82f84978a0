//! Which cracks are so close that they should share a factor.
//!
//! A thin ligament between two cracks bends far more easily than either crack opens alone. Iteration
//! finds such motions slowly, and a common factor has them exactly.

use crate::panel::Panel;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// Measured on random maps: from this closeness on, a common factor saves more than it costs.
const CLOSE: f64 = 1.2;
/// Such pairs are joined up to so many unknowns, or to fewer in a map so large that its size times
/// that number would pass the second, which keeps the factors within about 5 GiB.
const GROUP_UNKNOWNS: usize = 400;
const SIZE_TIMES_GROUP: usize = 1_800_000_000;
/// From this closeness on, which is that of cracks a tenth of their length apart side by side,
/// iteration is very slow.
const VERY_CLOSE: f64 = 16.0;
/// Such pairs are joined until all factors might have so many entries, and up to so many unknowns.
const ENTRIES: usize = 30_000_000;
const LARGEST_GROUP: usize = 3000;
/// A crack's neighbours are sought within this share of its length. At most so many are weighed.
const MARGIN: f64 = 0.3;
const MOST_NEIGHBOURS: usize = 200;

pub(super) fn unknowns(panels: &[Panel]) -> usize {
    panels.iter().map(Panel::unknowns).sum()
}

/// Roughly ∬ ds·ds′/distance² over two cracks, which does not depend on their size.
fn closeness(first: &[Panel], second: &[Panel]) -> f64 {
    let pairs = first.iter().flat_map(|a| second.iter().map(move |b| (&a.shape, &b.shape)));
    pairs
        .map(|(a, b)| {
            let square = (a.anchor - b.anchor + a.center - b.center).norm_sqr();
            4.0 * a.radius * b.radius / (square + 0.05 * (a.radius.powi(2) + b.radius.powi(2)))
        })
        .sum()
}

/// All cracks in groups, in an order that keeps neighbours near in memory. A crack with more than
/// `most` unknowns stays alone.
pub(super) fn groups(cracks: &[Vec<Panel>], most: usize) -> Vec<Vec<usize>> {
    let bounds = |(crack, panels): (usize, &Vec<Panel>)| {
        let margin = MARGIN * panels.iter().map(|panel| panel.shape.radius).sum::<f64>();
        let ends = panels
            .iter()
            .flat_map(|panel| [-1.0, 1.0].map(|x| panel.shape.anchor + panel.shape.at(x)));
        let corners: Vec<_> = ends
            .flat_map(|z| [[z.re - margin, z.im - margin], [z.re + margin, z.im + margin]])
            .collect();
        GeomWithData::new(Rectangle::from_aabb(AABB::from_points(&corners)), crack)
    };
    let tree = RTree::bulk_load(cracks.iter().enumerate().map(bounds).collect());
    let mut sizes: Vec<usize> = cracks.iter().map(|panels| unknowns(panels)).collect();
    let mut pairs = Vec::new();
    for own in tree.iter().filter(|own| sizes[own.data] <= most) {
        let window = AABB::from_corners(own.geom().lower(), own.geom().upper());
        let others = tree
            .locate_in_envelope_intersecting(&window)
            .take(MOST_NEIGHBOURS)
            .map(|other| other.data);
        let others = others.filter(|&other| other > own.data && sizes[other] <= most);
        let weighed =
            others.map(|other| (closeness(&cracks[own.data], &cracks[other]), own.data, other));
        pairs.extend(weighed.filter(|pair| pair.0 > CLOSE));
    }
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    let total: usize = sizes.iter().sum();
    let usual = GROUP_UNKNOWNS.min(SIZE_TIMES_GROUP / total);
    let largest = (ENTRIES / total).clamp(usual, LARGEST_GROUP);
    let mut members: Vec<Vec<usize>> = (0..cracks.len()).map(|crack| vec![crack]).collect();
    let mut group_of: Vec<usize> = (0..cracks.len()).collect();
    for (closeness, first, second) in pairs {
        let (kept, joined) = (group_of[first], group_of[second]);
        let limit = if closeness > VERY_CLOSE { largest } else { usual };
        if kept != joined && sizes[kept] + sizes[joined] <= limit {
            let moved = std::mem::take(&mut members[joined]);
            moved.iter().for_each(|&crack| group_of[crack] = kept);
            members[kept].extend(moved);
            sizes[kept] += sizes[joined];
        }
    }
    tree.iter()
        .map(|own| std::mem::take(&mut members[own.data]))
        .filter(|group| !group.is_empty())
        .collect()
}

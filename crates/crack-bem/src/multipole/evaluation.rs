//! The field of a known density at any point: series for far circles, Gauss rules for near panels.

use super::passes::gather;
use super::series::{self, Expansion, MomentSums, terms_for};
use crate::basis::MAX_NODES;
use crate::lanes::{Points, WIDTH, modulus, vectorised};
use crate::panel::Panel;
use crate::tree::Tree;
use elastic_core::{Point, Stress};

/// A circle's series is used where it converges at least as fast as the powers of this ratio.
const RATIO: f64 = 0.42;
/// A kernel that needs a higher degree than this is cheaper to integrate in two halves.
const HIGHEST_DEGREE: f64 = 40.0;

/// Sums over the sources β at z′, with d = z − z′.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sums {
    /// Σ β/d.
    pub cauchy: Point,
    /// Σ (σ·β̄/d + d̄·β/d²).
    pub shear: Point,
    /// Σ (−σ·β·ln|d| + ½·β̄·d/d̄). For dislocations this is the resultant U, and for line forces it
    /// is −2iG times their displacement.
    pub resultant: Point,
}

impl Sums {
    /// The stress: the derivatives of U by z and z̄ are i·mean and −i·deviator.
    pub(crate) fn stress(&self) -> Stress {
        Stress::from_parts(-self.cauchy.im, (Point::new(0.0, 0.5) * self.shear).conj())
    }
}

/// A density of one kind on some panels, ready to be summed at many points.
#[derive(Debug)]
pub(crate) struct Sources<'a> {
    panels: &'a [Panel],
    /// The coefficients of each panel.
    density: Vec<&'a [f64]>,
    /// σ: 1 for dislocations and −κ for line forces.
    sigma: f64,
    tree: Tree,
    moments: Vec<[Point; 2]>,
    /// The relative error of each sum.
    error: f64,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(
        panels: &'a [Panel],
        density: Vec<&'a [f64]>,
        sigma: f64,
        error: f64,
    ) -> Self {
        let tree = Tree::new(&Vec::from_iter(panels.iter().map(|panel| panel.shape.bounds())), 0);
        let terms = terms_for(error, RATIO);
        let mut moments = vec![[Point::ZERO; 2]; tree.nodes.len() * terms];
        gather(&tree, &mut moments, terms, &|leaf, moments| {
            let panel = tree.items[leaf.items.start];
            vectorised(
                #[inline(always)]
                || {
                    let mut sums =
                        MomentSums::new(&leaf.circle, Expansion { ratio: RATIO, sigma }, terms);
                    sums.add(&panels[panel], density[panel]);
                    sums.take(moments);
                },
            );
        });
        Self { panels, density, sigma, tree, moments, error }
    }

    /// The sums at `anchor` + `offset`, over all panels but the one `skipped`.
    pub(crate) fn at(&self, anchor: Point, offset: Point, skipped: Option<usize>) -> Sums {
        let (mut sums, mut index) = (Sums::default(), 0);
        let terms = terms_for(self.error, RATIO);
        vectorised(
            #[inline(always)]
            || {
                while let Some(node) = self.tree.nodes.get(index) {
                    let separation = anchor - node.circle.center + offset;
                    let ratio = node.circle.radius / modulus(separation);
                    if ratio <= RATIO {
                        let moments =
                            &self.moments[index * terms..][..terms_for(self.error, ratio)];
                        add_series(
                            moments,
                            separation,
                            (node.circle.radius, self.sigma),
                            &mut sums,
                        );
                        index += node.size;
                        continue;
                    }
                    let panel = self.tree.items[node.items.start];
                    if node.size == 1 && Some(panel) != skipped {
                        let source = &self.panels[panel];
                        add_panel(
                            source,
                            self.density[panel],
                            anchor - source.shape.anchor + offset,
                            (self.sigma, self.error),
                            &mut sums,
                        );
                    }
                    index += 1;
                }
            },
        );
        sums
    }
}

#[inline(always)]
fn add_series(
    moments: &series::Series,
    separation: Point,
    (radius, sigma): (f64, f64),
    sums: &mut Sums,
) {
    let inverse = separation.inv();
    let (ratio, log) = (radius * inverse, 0.5 * separation.norm_sqr().ln());
    // f and g without their logarithms, Z·f′ and Z·g′, and −Z²·f″.
    let [mut f, mut g, mut f_slope, mut g_slope, mut f_bend] = [Point::ZERO; 5];
    let mut power = Point::ONE;
    for (k, [mu, nu]) in moments.iter().enumerate() {
        let (mu, nu) = (mu * power, nu * power);
        let factor = if k == 0 { log } else { -1.0 / k as f64 };
        (f, g) = (f + mu * factor, g + nu * factor);
        (f_slope, g_slope, f_bend) = (f_slope + mu, g_slope + nu, f_bend + mu * (k + 1) as f64);
        power *= ratio;
    }
    let turn = separation.conj() * inverse;
    sums.cauchy += f_slope * inverse;
    sums.shear += (g_slope + turn * f_bend) * inverse;
    sums.resultant -= 0.5 * (sigma * f + (g - turn * f_slope).conj());
}

/// Adds one panel's sums at `target`, which is measured from the panel's anchor.
#[inline(always)]
fn add_panel(
    panel: &Panel,
    density: &[f64],
    target: Point,
    (sigma, error): (f64, f64),
    sums: &mut Sums,
) {
    let (mut cauchy, mut shear, mut resultant) = (Points::ZERO, Points::ZERO, Points::ZERO);
    let (mut pending, mut next) = (Vec::new(), Some([-1.0, 1.0]));
    while let Some([from, to]) = next.take().or_else(|| pending.pop()) {
        let (center, radius) = panel.shape.circle([from, to]);
        let degree =
            panel.degree_for([from, to], modulus(target - center) / radius, 2.0 - error.ln());
        if degree > HIGHEST_DEGREE && to - from > 1e-14 {
            pending.extend([[from, 0.5 * (from + to)], [0.5 * (from + to), to]]);
            continue;
        }
        let degree = (degree.min(HIGHEST_DEGREE) as usize).max(panel.shape.bends.len());
        let nodes = ((density.len() / 2 + degree) / 2 + 1).next_multiple_of(WIDTH).min(MAX_NODES);
        panel.basis.nodes_between(
            [from, to],
            nodes,
            #[inline(always)]
            |x, weight| {
                let source = panel.basis.series(density, x, weight);
                let d = Points::splat(target) - panel.shape.at_lanes(x);
                let inverse = d.inverse();
                let turned = source * inverse * d.conj();
                cauchy = cauchy + source * inverse;
                shear = shear + source.conj().scale_add(sigma, turned) * inverse;
                resultant = (turned.conj() - source.scale(d.norm_sqr().ln() * sigma))
                    .scale_add(0.5, resultant);
            },
        );
    }
    sums.cauchy += cauchy.sum();
    sums.shear += shear.sum();
    sums.resultant += resultant.sum();
}

impl std::ops::Add for Sums {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            cauchy: self.cauchy + other.cauchy,
            shear: self.shear + other.shear,
            resultant: self.resultant + other.resultant,
        }
    }
}

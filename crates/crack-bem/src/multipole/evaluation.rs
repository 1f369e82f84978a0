//! The field of a known density at any point: series for far circles, Gauss rules for near panels.

use super::series::{self, RATIO, terms_for};
use super::tree::Tree;
use crate::basis::MAX_NODES;
use crate::lanes::{Lanes, Points, WIDTH, modulus, vectorised};
use crate::layout::Layout;
use crate::panel::Panel;
use elastic_core::{Point, Stress};

/// A kernel that needs a higher degree than this is cheaper to integrate in two halves.
const HIGHEST_DEGREE: f64 = 40.0;

/// Sums over the sources β at z′, with d = z − z′.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sums {
    /// Σ β/d.
    pub cauchy: Point,
    /// Σ (β̄/d + d̄·β/d²).
    pub shear: Point,
    /// The resultant U, up to a constant times the net Burgers vector.
    pub resultant: Point,
}

impl Sums {
    /// The stress: the derivatives of U by z and z̄ are i·mean and −i·deviator.
    pub(crate) fn stress(&self) -> Stress {
        Stress::from_parts(-self.cauchy.im, (Point::new(0.0, 0.5) * self.shear).conj())
    }
}

/// A density on the panels of a layout, ready to be summed at many points.
#[derive(Debug)]
pub(crate) struct Sources<'a> {
    layout: &'a Layout<'a>,
    /// The coefficients of each panel.
    density: Vec<&'a [f64]>,
    tree: Tree,
    moments: Vec<[Point; 2]>,
    /// The relative error of each sum.
    error: f64,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(layout: &'a Layout<'a>, density: Vec<&'a [f64]>, error: f64) -> Self {
        let tree = Tree::new(layout, layout.cracks());
        let terms = terms_for(error, RATIO);
        let mut moments = vec![[Point::ZERO; 2]; tree.nodes.len() * terms];
        tree.gather(0, &mut moments, terms, &|node, moments| {
            let sources = tree.panels[node.panels.clone()]
                .iter()
                .map(|&panel| (layout.panels[panel], density[panel]));
            vectorised(
                #[inline(always)]
                || series::form_moments(node, sources, moments),
            );
        });
        Self { layout, density, tree, moments, error }
    }

    /// The sums at `anchor` + `offset`, over all panels but the one `skipped`.
    pub(crate) fn at(&self, anchor: Point, offset: Point, skipped: Option<usize>) -> Sums {
        let (mut sums, mut index) = (Sums::default(), 0);
        let terms = terms_for(self.error, RATIO);
        vectorised(
            #[inline(always)]
            || {
                while let Some(node) = self.tree.nodes.get(index) {
                    let separation = anchor - node.center + offset;
                    let ratio = node.radius / modulus(separation);
                    if ratio <= RATIO {
                        let moments =
                            &self.moments[index * terms..][..terms_for(self.error, ratio)];
                        add_series(moments, separation, node.radius, &mut sums);
                        index += node.size;
                        continue;
                    }
                    let panel = self.tree.panels[node.panels.start];
                    if node.size == 1 && Some(panel) != skipped {
                        let source = self.layout.panels[panel];
                        add_panel(
                            source,
                            self.density[panel],
                            anchor - source.shape.anchor + offset,
                            self.error,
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
fn add_series(moments: &series::Series, separation: Point, radius: f64, sums: &mut Sums) {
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
    sums.resultant -= 0.5 * (f + (g - turn * f_slope).conj());
}

/// Adds one panel's sums at `target`, which is measured from the panel's anchor.
#[inline(always)]
fn add_panel(panel: &Panel, density: &[f64], target: Point, error: f64, sums: &mut Sums) {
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
                let inverse = d.conj().scale(Lanes::splat(1.0) / d.norm_sqr());
                let turned = source * inverse * d.conj();
                cauchy = cauchy + source * inverse;
                shear = shear + (source.conj() + turned) * inverse;
                resultant =
                    (turned.conj() - source.scale(d.norm_sqr().ln())).scale_add(0.5, resultant);
            },
        );
    }
    sums.cauchy += cauchy.sum();
    sums.shear += shear.sum();
    sums.resultant += resultant.sum();
}

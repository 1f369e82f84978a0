//! Constant displacement-discontinuity elements, collocated at their middles.
//!
//! An element with the jump D = opening + i·slip is a pair of edge dislocations at its ends. The
//! unit of D makes E′ = 8π. Tractions are σ_nn + iσ_nt, in the axes of their element.

use super::lu;
use elastic_core::{Crack, Load, Point};
use faer::Mat;
use rayon::prelude::*;
use std::f64::consts::PI;

/// The nodes of `count` elements along a crack of one piece.
pub(crate) fn mesh(crack: &Crack, count: usize) -> Vec<Point> {
    (0..=count).map(|i| crack.pieces()[0].point(i as f64 / count as f64)).collect()
}

struct Element {
    ends: [Point; 2],
    middle: Point,
    tangent: Point,
}

/// K_I + iK_II at the start and the end of each crack, which is given by its nodes.
pub(crate) fn solve(cracks: &[Vec<Point>], load: &Load) -> Vec<[Point; 2]> {
    let element = |nodes: &[Point]| {
        let span = nodes[1] - nodes[0];
        Element {
            ends: [nodes[0], nodes[1]],
            middle: nodes[0] + 0.5 * span,
            tangent: span / span.norm(),
        }
    };
    let elements: Vec<Element> =
        cracks.iter().flat_map(|nodes| nodes.windows(2)).map(element).collect();
    let jumps = lu::solve(assemble(&elements, load));

    // The opening of the tip element, read as that at its middle, gives K too high by √(π/2).
    // Dividing that out makes the method converge, at first order.
    let intensity = |index: usize| {
        let [from, to] = elements[index].ends;
        let jump = Point::new(jumps[2 * index], jumps[2 * index + 1]);
        2.0 * PI * jump * (2.0 / (to - from).norm()).sqrt()
    };
    let mut next = 0;
    let tips = cracks.iter().map(|nodes| {
        let first = next;
        next += nodes.len() - 1;
        [first, next - 1].map(intensity)
    });
    tips.collect()
}

/// The tractions of unit jumps, and in one more column those that the jumps must cancel.
fn assemble(elements: &[Element], load: &Load) -> Mat<f64> {
    let n = 2 * elements.len();
    let mut system = Mat::zeros(n, n + 1);
    let (matrix, mut right) = system.as_mut().split_at_col_mut(n);
    lu::column_blocks(matrix, 2).into_par_iter().zip(elements).for_each(|(mut columns, source)| {
        for (i, target) in elements.iter().enumerate() {
            for (j, traction) in influence(source, target).into_iter().enumerate() {
                columns[(2 * i, j)] = traction.re;
                columns[(2 * i + 1, j)] = traction.im;
            }
        }
    });
    for (i, element) in elements.iter().enumerate() {
        let stress = load.far_field().in_axes(element.tangent);
        right[(2 * i, 0)] = -stress.yy - load.pressure;
        right[(2 * i + 1, 0)] = -stress.xy;
    }
    system
}

/// The traction on `target` from a unit opening and from a unit slip of `source`.
///
/// A dislocation B at the distance w gives 2·Re(B/w) + t²·(B̄/w − B·w̄/w²) on the tangent t.
fn influence(source: &Element, target: &Element) -> [Point; 2] {
    let [from, to] = source.ends.map(|end| {
        let w = target.middle - end;
        let inverse = w.inv();
        (inverse, w.conj() * inverse * inverse)
    });
    let (pole, double) = (to.0 - from.0, to.1 - from.1);
    let turn = target.tangent * target.tangent;
    [source.tangent, -Point::I * source.tangent]
        .map(|b| 2.0 * (b * pole).re + turn * (b.conj() * pole - b * double))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The relative errors with 100, 200 and 400 elements, each times that number.
    fn scaled_errors(crack: &Crack, load: &Load, exact: Point) -> [Point; 3] {
        [100, 200, 400].map(|n| n as f64 * (solve(&[mesh(crack, n)], load)[0][1] / exact - 1.0))
    }

    #[test]
    fn an_inclined_crack_converges_to_its_closed_form() {
        let (sin, cos) = 0.5f64.sin_cos();
        let crack = Crack::polyline(&[[-cos, -sin], [cos, sin]]).unwrap();
        let exact = PI.sqrt() * Point::new(cos * cos + 0.3, sin * cos);
        let [coarse, _, fine] =
            scaled_errors(&crack, &Load::tension(1.0).with_pressure(0.3), exact);
        assert!(fine.norm() < 0.2 && (fine - coarse).norm() < 1e-3, "{coarse} {fine}");
    }

    #[test]
    fn an_arc_converges_to_its_closed_form() {
        // Under equal tension, K = √(πR·sin α)·exp(iα/2)/(1 + sin²(α/2)) at the clockwise tip.
        let half = PI / 6.0;
        let crack = Crack::arc([0.0; 2], 1.0, PI / 2.0 + half, PI / 2.0 - half).unwrap();
        let size = (PI * half.sin()).sqrt() / (1.0 + (0.5 * half).sin().powi(2));
        let exact = Point::from_polar(size, -0.5 * half);
        // Straight elements on a curve have an error in log(n)/n.
        let [a, b, c] = scaled_errors(&crack, &Load::new(1.0, 1.0, 0.0), exact);
        assert!(c.norm() < 1.0 && (a - 2.0 * b + c).norm() < 1e-2, "{a} {b} {c}");
    }
}

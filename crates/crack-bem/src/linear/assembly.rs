//! Dense blocks of the energy between two patches.
//!
//! For sources a₁ and a₂ with the ratios σ₁ and σ₂, at the separation d = |d|·e^(iθ), the energy is
//!
//! −½(σ₁ + σ₂)·(a₁·a₂)·ln(|d|/R) + ½(σ₁ − σ₂)·(a₁ × a₂)·θ + ½·Re(a₁·a₂·d̄/d).
//!
//! The term in θ acts only between a force and a jump. There each panel of the jump is closed by the
//! point dislocations J₀ and J₁ at its ends, so that no branch of θ matters. Those of two neighbours
//! cancel but for their branches, so they are taken to act on the middle of the force's panel alone.

use crate::dense::Singular;
use crate::integrals::{Integrator, Quadrature};
use crate::lanes::{Lanes, modulus};
use crate::panel::{END_PARAMETERS, Panel, Source};
use crate::space::{Member, Patch};
use elastic_core::Point;
use faer::Mat;

/// What all blocks of one solve share.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Assembly {
    pub quadrature: Quadrature,
    /// Kolosov's κ.
    pub kolosov: f64,
    /// If set, each panel has an image at this point less its own, with the opposite density.
    pub half_turn: Option<Point>,
}

/// Fills blocks. Each thread needs its own.
pub(crate) struct Assembler {
    assembly: Assembly,
    integrator: Integrator,
}

impl Assembly {
    pub(crate) fn assembler(self) -> Assembler {
        Assembler { assembly: self, integrator: Integrator::new(self.quadrature) }
    }
}

impl Assembler {
    /// The matrix of a patch with itself, springs included.
    pub(crate) fn square(&mut self, patch: &Patch) -> Result<Mat<f64>, Singular> {
        let mut matrix = Mat::zeros(patch.size, patch.size);
        for (index, column) in patch.members.iter().enumerate() {
            self.add_columns(&mut matrix, &patch.members[index..=index], column, 0.5);
            self.add_columns(&mut matrix, &patch.members[index + 1..], column, 1.0);
        }
        for column in 0..patch.size {
            for row in column..patch.size {
                let sum = matrix[(row, column)] + matrix[(column, row)];
                (matrix[(row, column)], matrix[(column, row)]) = (sum, sum);
            }
        }
        for spring in &patch.springs {
            for (row, first) in &spring.unknowns {
                spring
                    .unknowns
                    .iter()
                    .for_each(|(column, second)| matrix[(*row, *column)] += first * second);
            }
        }
        self.checked(matrix)
    }

    /// The matrix between two different patches.
    pub(crate) fn block(&mut self, rows: &Patch, columns: &Patch) -> Result<Mat<f64>, Singular> {
        if (rows.source, columns.source) == (Source::Jump, Source::Force) {
            return Ok(self.block(columns, rows)?.transpose().to_owned());
        }
        let mut matrix = Mat::zeros(rows.size, columns.size);
        for column in &columns.members {
            self.add_columns(&mut matrix, &rows.members, column, 1.0);
        }
        self.checked(matrix)
    }

    fn checked(&mut self, matrix: Mat<f64>) -> Result<Mat<f64>, Singular> {
        if std::mem::take(&mut self.integrator.gave_up) { Err(Singular) } else { Ok(matrix) }
    }

    fn add_columns(
        &mut self,
        matrix: &mut Mat<f64>,
        rows: &[Member],
        column: &Member,
        factor: f64,
    ) {
        let Assembly { kolosov, half_turn, .. } = self.assembly;
        let image = half_turn.map(|half_turn| column.panel.opposite(half_turn));
        for (source, factor) in [(Some(&column.panel), factor), (image.as_ref(), -factor)] {
            let Some(source) = source else { continue };
            for row in rows {
                let mean = 0.5 * (row.panel.source.sigma(kolosov) + source.source.sigma(kolosov));
                let block = |[log, cos, sin]: [f64; 3]| {
                    [mean * log + cos, sin, sin, mean * log - cos].map(|entry| factor * entry)
                };
                if column.is_level() {
                    // It has no dislocations.
                } else if source.is_point() {
                    self.integrator.integrate(source, &row.panel);
                    scatter(matrix, row, column, |m, n| block(self.integrator.sums(n, m)));
                } else {
                    self.integrator.integrate(&row.panel, source);
                    scatter(matrix, row, column, |m, n| block(self.integrator.sums(m, n)));
                }
                if row.panel.source != source.source {
                    self.add_angle(matrix, row, column);
                }
            }
        }
    }

    /// The term in θ between the forces of one member and the jump of another.
    fn add_angle(&mut self, matrix: &mut Mat<f64>, forces: &Member, jump: &Member) {
        let factor = -0.5 * (1.0 + self.assembly.kolosov);
        let reference = reference(&forces.panel, &jump.panel);
        if !jump.is_level() {
            self.integrator.integrate_angle(&forces.panel, &jump.panel, reference);
            scatter(matrix, forces, jump, |m, n| {
                let angle = factor * self.integrator.sums(m, n)[0];
                [0.0, angle, -angle, 0.0]
            });
        }
        for foot in &jump.feet {
            let toward = toward_middle(&forces.panel, &jump.panel, foot.end);
            let angle = factor * foot.sign * (toward / reference).arg();
            matrix[(forces.first_unknown, foot.unknown + 1)] += angle;
            matrix[(forces.first_unknown + 1, foot.unknown)] -= angle;
        }
    }
}

/// Adds the entries [xx, xy, yx, yy] between each two terms to those of the members' unknowns.
#[inline(always)]
fn scatter(
    matrix: &mut Mat<f64>,
    row: &Member,
    column: &Member,
    entries: impl Fn(usize, usize) -> [f64; 4],
) {
    let hats = column.feet.iter().map(|foot| (0, foot.unknown, -foot.sign));
    let own = (column.first_term()..).zip(column.own().step_by(2)).map(|(n, at)| (n, at, 1.0));
    for (n, unknown, sign) in hats.chain(own) {
        let (x, y) = matrix.two_cols_mut(unknown, unknown + 1);
        let (Some(x), Some(y)) = (x.try_as_col_major_mut(), y.try_as_col_major_mut()) else {
            continue;
        };
        let (x, y) =
            (x.as_slice_mut().as_chunks_mut::<2>().0, y.as_slice_mut().as_chunks_mut::<2>().0);
        let add = |x: &mut [f64; 2], y: &mut [f64; 2], m: usize, sign: f64| {
            let [xx, xy, yx, yy] = entries(m, n);
            *x = [x[0] + sign * xx, x[1] + sign * yx];
            *y = [y[0] + sign * xy, y[1] + sign * yy];
        };
        let pairs = row.own().start / 2..row.own().end / 2;
        for (m, (x, y)) in (row.first_term()..).zip(x[pairs.clone()].iter_mut().zip(&mut y[pairs]))
        {
            add(x, y, m, sign);
        }
        for foot in &row.feet {
            add(&mut x[foot.unknown / 2], &mut y[foot.unknown / 2], 0, -foot.sign * sign);
        }
    }
}

/// A unit vector that lies within well under a half turn of every separation z − z′ between a
/// point z of `forces` and a point z′ of `jump`.
fn reference(forces: &Panel, jump: &Panel) -> Point {
    let (first, second) = (&forces.shape, &jump.shape);
    let unit = |z: Point| z / modulus(z);
    let inward = |panel: &Panel, end: usize| {
        unit(panel.shape.slope(Lanes::ZERO, END_PARAMETERS[end]).get(0)) * -END_PARAMETERS[end]
    };
    if forces.nodes == jump.nodes {
        return unit(second.powers[1]);
    }
    if let Some((own, other)) = forces.end_touching(jump).zip(jump.end_touching(forces)) {
        return unit(
            if forces.is_point() { Point::ZERO } else { inward(forces, own) } - inward(jump, other),
        );
    }
    let shift = first.anchor - second.anchor;
    let between = shift + first.center - second.center;
    if modulus(between) > first.radius + second.radius {
        return unit(between);
    }
    // The separations form a nearly convex set, which lies to one side of its shortest member.
    let from = |x: f64| shift + first.at(x) - second.at(second.nearest(shift + first.at(x)));
    let ends = END_PARAMETERS.map(|end| first.nearest(second.at(end) - shift));
    let candidates = [-1.0, 0.0, 1.0, ends[0], ends[1]].map(from);
    unit(
        candidates
            .into_iter()
            .fold(candidates[0], |a, b| if b.norm_sqr() < a.norm_sqr() { b } else { a }),
    )
}

/// The direction that θ has from one end of `jump` to the middle of `forces`.
fn toward_middle(forces: &Panel, jump: &Panel, end: usize) -> Point {
    let x = END_PARAMETERS[end];
    if forces.nodes == jump.nodes {
        jump.shape.slope(Lanes::ZERO, x).get(0)
    } else if forces.is_point() && forces.nodes[0] == jump.nodes[end] {
        jump.shape.velocity(x) * x
    } else {
        forces.shape.anchor - jump.shape.anchor + forces.shape.at(0.0) - jump.shape.at(x)
    }
}

//! Cracks that are meshed and factored once, and then solved with any extensions at their tips.

use crate::accuracy::Accuracy;
use crate::bodies::{Bodies, Extension};
use crate::cut::Cut;
use crate::error::SolveError;
use crate::integrals::Quadrature;
use crate::layout::Layout;
use crate::linear::{
    Assembly, Block, Effort, Factor, Iteration, Part, Partition, Singular, load_forces,
};
use crate::mesh::{Features, Planner, Sites};
use crate::multipole::Sources;
use crate::panel::Panel;
use crate::tips::{intensity, williams};
use elastic_core::{End, Load, Piece, Point, TipId, Williams};
use rayon::prelude::*;

/// R of the logarithm, in diagonals of the plate. The margin covers extensions that stray.
const OUTER_RADIUS: f64 = 16.0;

/// The relative error of K from rounding, if the tip's panel were the whole crack. It covers what
/// was measured against conformal maps of kinks from 1 to 1e-5 long.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// Where tips are expected to go, so that the fixed cracks can be meshed for it.
#[derive(Debug, Clone, Default)]
pub struct Forecast {
    /// The full extension of each tip that moves.
    pub extensions: Vec<Extension>,
    /// For each of those, the parameters at which its tip will be when the stage is solved.
    pub stations: Vec<Vec<f64>>,
    /// If set, there are two cracks, and the second stays this point less the first, in
    /// either direction. Only the first is then solved for.
    pub twice_center: Option<Point>,
}

/// The part of a problem that stays put.
#[derive(Debug)]
pub struct Stage {
    /// The load divided by `load_scale`.
    load: Load,
    load_scale: f64,
    accuracy: Accuracy,
    assembly: Assembly,
    features: Features,
    /// The tips that have no extension.
    resting: Vec<Point>,
    /// The fixed panels of each crack that is solved for.
    cracks: Vec<Vec<Panel>>,
    /// The place there of each crack as the caller numbers them.
    pub(crate) slots: Vec<usize>,
    factors: Vec<(Part, Factor)>,
    /// With a symmetric pair, whether like ends of the two cracks are each other's images.
    like_ends: bool,
}

impl Stage {
    /// Meshes and factors `cracks`, for a relative `error` in K that is planned but not checked.
    pub fn new(
        cracks: &[&[Piece]],
        load: &Load,
        error: f64,
        forecast: &Forecast,
    ) -> Result<Self, SolveError> {
        Self::plan(
            cracks,
            load,
            Accuracy { error, extra: 0 },
            forecast,
            None,
            Partition::BySizeForReuse,
        )
    }

    pub(crate) fn plan(
        cracks: &[&[Piece]],
        load: &Load,
        accuracy: Accuracy,
        forecast: &Forecast,
        watched: Option<&Sites>,
        partition: Partition,
    ) -> Result<Self, SolveError> {
        let mut open = vec![[false; 2]; cracks.len()];
        for Extension { tip, .. } in &forecast.extensions {
            open[tip.crack][tip.end as usize] = true;
        }
        let position = |tip: TipId| match (tip.end, cracks[tip.crack]) {
            (End::Start, pieces) => pieces[0].start(),
            (End::End, pieces) => pieces[pieces.len() - 1].end(),
        };
        let at_rest = || TipId::all(cracks.len()).filter(|tip| !open[tip.crack][tip.end as usize]);
        let resting: Vec<Point> = at_rest().map(position).collect();
        let visits = || {
            forecast
                .extensions
                .iter()
                .zip(&forecast.stations)
                .flat_map(|(new, stations)| stations.iter().map(move |&t| (new, t)))
        };
        let tips =
            Sites::new(resting.iter().copied().chain(visits().map(|(new, t)| new.piece.point(t))));
        let stations: Vec<_> =
            at_rest().map(|tip| (tip, 1.0)).chain(visits().map(|(new, t)| (new.tip, t))).collect();
        let bodies = Bodies::new(cracks, &forecast.extensions);
        let features = Features::new(&bodies, &stations, |at| {
            tips.distance(at).min(watched.map_or(f64::INFINITY, |sites| sites.distance(at)))
        });
        let planner = Planner { accuracy, tips: &tips, features: &features, watched };
        let solved = if forecast.twice_center.is_some() { 1 } else { cracks.len() };
        let mut meshes: Vec<Vec<Panel>> = (0..solved)
            .into_par_iter()
            .map(|crack| planner.crack(crack, cracks[crack], open[crack]))
            .collect();
        let quadrature = Quadrature {
            outer_radius: OUTER_RADIUS * bodies.extent(),
            error: accuracy.quadrature(),
        };
        let assembly = Assembly { quadrature, twice_center: forecast.twice_center };
        let partition = if forecast.twice_center.is_some() { Partition::Whole } else { partition };
        let (parts, slots) = partition.arrange(&mut meshes)?;
        let factor = |part: Part| {
            Factor::of_panels(&part.panels(&meshes), &assembly).map(|factor| (part, factor))
        };
        let factors = parts.into_par_iter().map(factor).collect::<Result<_, Singular>>()?;
        let like_ends = forecast.twice_center.is_some_and(|twice_center| {
            let miss = |end| {
                (twice_center - position(TipId::new(0, End::Start)) - position(TipId::new(1, end)))
                    .norm()
            };
            miss(End::Start) < miss(End::End)
        });
        let load_scale = if load.largest() > 0.0 { load.largest() } else { 1.0 };
        let load = load.scaled(1.0 / load_scale);
        Ok(Self {
            load,
            load_scale,
            accuracy,
            assembly,
            features,
            resting,
            cracks: meshes,
            slots,
            factors,
            like_ends,
        })
    }

    /// Solves with `extensions`, one for each tip that the forecast moves. `guess` is a similar
    /// solution to iterate from.
    pub fn solve(&self, extensions: &[Extension], guess: Option<&Cut>) -> Result<Cut, SolveError> {
        // A piece that is lost in the rounding of its coordinates cannot be meshed.
        let is_resolved =
            |piece: &Piece| piece.advance(1.0).norm() > 100.0 * f64::EPSILON * piece.start().norm();
        if !self.solved_for(extensions).all(|new| is_resolved(&new.piece)) {
            return Err(SolveError::IllConditioned);
        }
        let new_panels = self.mesh_extensions(extensions);
        let layout = self.layout(&new_panels);
        let is_new =
            |panel: &Panel| !(0..self.cracks[panel.crack].len() as i64).contains(&panel.place);
        let blocks: Vec<Block> = self
            .factors
            .par_iter()
            .map(|(part, factor)| {
                Block::new(
                    &layout,
                    part.within(&layout, &self.cracks),
                    factor,
                    is_new,
                    &self.assembly,
                )
            })
            .collect::<Result<_, _>>()?;
        let forces = load_forces(&self.load, &layout);
        let mut density = guess.map_or_else(
            || vec![0.0; layout.size()],
            |guess| guess.carried_to(&layout, &self.slots),
        );
        let mut effort =
            Effort { iterations: 0, softest: guess.map_or(0.5, |guess| guess.softest) };
        match &blocks[..] {
            [only] => only.solve(&forces, &mut density),
            _ => Iteration {
                layout: &layout,
                blocks: &blocks,
                accuracy: self.accuracy,
                quadrature: self.assembly.quadrature,
            }
            .solve(&forces, &mut density, &mut effort)?,
        }
        let Effort { iterations, softest } = effort;
        let intensities = self.each_tip(&layout, |panel| {
            self.load_scale * intensity(layout.panels[panel], &density[layout.of(panel)])
        });
        if !intensities.iter().all(|k| k.is_finite()) {
            return Err(SolveError::IllConditioned);
        }
        let orders = Cut::orders_of(&layout, &self.slots);
        Ok(Cut { extensions: new_panels, orders, density, intensities, iterations, softest })
    }

    /// The Williams coefficients of every tip of a solution of this stage.
    pub fn williams(&self, cut: &Cut) -> Vec<Williams> {
        let layout = self.layout_of(cut);
        let sources = self.sources(&layout, &cut.density);
        let deviator = self.load.far_field().deviator();
        self.each_tip(&layout, |index| {
            let panel = layout.panels[index];
            let (anchor, offset) = (panel.shape.anchor, panel.shape.at(-1.0));
            let mut others = sources.at(anchor, offset, Some(index));
            if let Some(twice_center) = self.assembly.twice_center {
                others.shear += sources.at(twice_center - anchor, -offset, None).shear;
            }
            let unit = williams(
                panel,
                &cut.density[layout.of(index)],
                others,
                deviator,
                self.load.pressure,
            );
            let [k_i, k_ii, t, b_i, b_ii] = [unit.k_i, unit.k_ii, unit.t, unit.b_i, unit.b_ii]
                .map(|value| self.load_scale * value);
            Williams::new(k_i, k_ii, t, b_i, b_ii)
        })
    }

    /// The relative error that rounding leaves in each tip's K. The resultant on a short tip panel
    /// is a large constant plus the small part that decides K.
    pub(crate) fn roundings(&self, cut: &Cut) -> Vec<f64> {
        let layout = self.layout_of(cut);
        self.each_tip(&layout, |panel| ROUNDING / layout.share_of_crack(panel).sqrt())
    }

    /// The relative error of a sum at a point, which two solves may share.
    pub(crate) fn evaluation_error(&self) -> f64 {
        self.accuracy.evaluation()
    }

    /// The density is for the load divided by this.
    pub(crate) fn load_scale(&self) -> f64 {
        self.load_scale
    }

    pub(crate) fn layout_of<'a>(&'a self, cut: &'a Cut) -> Layout<'a> {
        self.layout(&cut.extensions)
    }

    pub(crate) fn sources<'a>(&self, layout: &'a Layout<'a>, density: &'a [f64]) -> Sources<'a> {
        let panels = (0..layout.panels.len()).map(|panel| &density[layout.of(panel)]);
        Sources::new(layout, panels.collect(), self.accuracy.evaluation())
    }

    fn layout<'a>(&'a self, extensions: &'a [[Vec<Panel>; 2]]) -> Layout<'a> {
        Layout::new(
            self.cracks
                .iter()
                .zip(extensions)
                .flat_map(|(fixed, [start, end])| [start, fixed, end])
                .flatten(),
        )
    }

    /// The extensions that are not those of an image.
    fn solved_for<'a>(&self, extensions: &'a [Extension]) -> impl Iterator<Item = &'a Extension> {
        extensions.iter().filter(|new| new.tip.crack < self.cracks.len())
    }

    fn mesh_extensions(&self, extensions: &[Extension]) -> Vec<[Vec<Panel>; 2]> {
        let mut panels = vec![[Vec::new(), Vec::new()]; self.cracks.len()];
        if !extensions.is_empty() {
            let tips = Sites::new(
                self.resting.iter().copied().chain(extensions.iter().map(|new| new.piece.end())),
            );
            let planner = Planner {
                accuracy: self.accuracy,
                tips: &tips,
                features: &self.features,
                watched: None,
            };
            for Extension { tip, piece } in self.solved_for(extensions) {
                let slot = self.slots[tip.crack];
                panels[slot][tip.end as usize] =
                    planner.extension(slot, tip.end, piece, self.cracks[slot].len());
            }
        }
        panels
    }

    /// A value for each tip, from the number of its panel. An image has the values of its original.
    fn each_tip<T: Send + Copy>(
        &self,
        layout: &Layout,
        value: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        let tips: Vec<TipId> = TipId::all(self.cracks.len()).collect();
        let mut values: Vec<T> = tips
            .into_par_iter()
            .with_min_len(64)
            .map(|tip| value(layout.tip_panel(self.slots[tip.crack], tip.end)))
            .collect();
        if self.assembly.twice_center.is_some() {
            values.extend(if self.like_ends {
                [values[0], values[1]]
            } else {
                [values[1], values[0]]
            });
        }
        values
    }
}

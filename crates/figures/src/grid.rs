//! Values on a rectangular grid, and their level lines.

use std::collections::HashMap;

/// Values at the crossings of columns and rows. Each is drawn as a cell about its crossing.
#[derive(Debug, Clone)]
pub struct Grid {
    pub(crate) xs: Vec<f64>,
    pub(crate) ys: Vec<f64>,
    /// Row by row, with NaN for a missing value.
    pub(crate) values: Vec<f64>,
}

/// The column and the row of a crossing.
type Node = (usize, usize);
/// Two neighbouring crossings, the lesser first.
type Edge = (Node, Node);

impl Grid {
    /// The grid that has `value(i, j)` at (`xs[i]`, `ys[j]`). The positions may come in any order
    /// and at any spacing. A cell whose value is `None` or not finite is drawn grey.
    pub fn from_fn(xs: &[f64], ys: &[f64], value: impl Fn(usize, usize) -> Option<f64>) -> Self {
        let ascending = |positions: &[f64]| {
            let mut order: Vec<_> =
                positions.iter().copied().enumerate().filter(|(_, p)| p.is_finite()).collect();
            order.sort_by(|a, b| a.1.total_cmp(&b.1));
            order.into_iter().unzip::<_, _, Vec<usize>, Vec<f64>>()
        };
        let ((columns, xs), (rows, ys)) = (ascending(xs), ascending(ys));
        let nodes = rows.iter().flat_map(|&j| columns.iter().map(move |&i| (i, j)));
        let values = nodes.map(|(i, j)| value(i, j).filter(|v| v.is_finite()).unwrap_or(f64::NAN));
        Self { xs, ys, values: values.collect() }
    }

    pub(crate) fn at(&self, (column, row): Node) -> f64 {
        self.values[row * self.xs.len() + column]
    }

    /// The lines along which the values, linear between neighbours, pass through `level`. They end
    /// at missing cells. [`Series::lines`](crate::Series::lines) draws them.
    pub fn contour(&self, level: f64) -> Vec<Vec<(f64, f64)>> {
        let links = self.links(level);
        let mut neighbours: HashMap<Edge, Vec<Edge>> = HashMap::new();
        for &(a, b) in &links {
            neighbours.entry(a).or_default().push(b);
            neighbours.entry(b).or_default().push(a);
        }
        // Open lines are followed from one of their ends. What is left after them is loops.
        let mut starts: Vec<Edge> = links.iter().flat_map(|&(a, b)| [a, b]).collect();
        starts.sort_by_key(|edge| neighbours[edge].len());
        let mut lines = Vec::new();
        for mut edge in starts {
            let mut line = vec![self.crossing(edge, level)];
            while let Some(next) = neighbours.get_mut(&edge).and_then(Vec::pop) {
                neighbours.entry(next).or_default().retain(|other| *other != edge);
                line.push(self.crossing(next, level));
                edge = next;
            }
            if line.len() > 1 {
                lines.push(line);
            }
        }
        lines
    }

    /// The pairs of edges that the level line joins within one square (marching squares).
    fn links(&self, level: f64) -> Vec<(Edge, Edge)> {
        let mut links = Vec::new();
        for (i, j) in (1..self.ys.len()).flat_map(|j| (1..self.xs.len()).map(move |i| (i, j))) {
            let corners = [(i - 1, j - 1), (i, j - 1), (i, j), (i - 1, j)];
            let mean = corners.iter().map(|&node| self.at(node)).sum::<f64>() / 4.0;
            if mean.is_nan() {
                continue;
            }
            let above = |node| self.at(node) > level;
            let mut cut: Vec<Edge> = (0..4)
                .map(|k| (corners[k], corners[(k + 1) % 4]))
                .filter(|&(a, b)| above(a) != above(b))
                .map(|(a, b)| (a.min(b), a.max(b)))
                .collect();
            // At a saddle, the lines cut off the two corners that differ from the middle.
            if cut.len() == 4 && above(corners[0]) != (mean > level) {
                cut.rotate_left(1);
            }
            links.extend(cut.chunks_exact(2).map(|two| (two[0], two[1])));
        }
        links
    }

    fn crossing(&self, (a, b): Edge, level: f64) -> (f64, f64) {
        let t = (level - self.at(a)) / (self.at(b) - self.at(a));
        let between = |from: f64, to: f64| from + t * (to - from);
        (between(self.xs[a.0], self.xs[b.0]), between(self.ys[a.1], self.ys[b.1]))
    }
}

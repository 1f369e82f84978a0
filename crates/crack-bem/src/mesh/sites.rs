//! Points that can be searched by distance.

use crate::lanes::modulus;
use elastic_core::Point;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// A set of points that can be searched by distance.
#[derive(Debug)]
pub(crate) struct Sites<T = ()>(RTree<GeomWithData<[f64; 2], T>>);

impl<T> Sites<T> {
    pub(crate) fn with(sites: impl IntoIterator<Item = (Point, T)>) -> Self {
        let site = |(z, data): (Point, T)| GeomWithData::new([z.re, z.im], data);
        Self(RTree::bulk_load(sites.into_iter().map(site).collect()))
    }

    /// All sites, from the nearest to `point` outward.
    pub(crate) fn around(&self, point: Point) -> impl Iterator<Item = (Point, &T)> {
        let sites = self.0.nearest_neighbor_iter(&[point.re, point.im]);
        sites.map(|site| (Point::new(site.geom()[0], site.geom()[1]), &site.data))
    }

    pub(crate) fn nearest(&self, point: Point) -> Option<Point> {
        self.around(point).next().map(|site| site.0)
    }

    pub(crate) fn distance(&self, point: Point) -> f64 {
        self.nearest(point).map_or(f64::INFINITY, |site| modulus(site - point))
    }
}

impl Sites {
    pub(crate) fn new(points: impl IntoIterator<Item = Point>) -> Self {
        Self::with(points.into_iter().map(|point| (point, ())))
    }
}

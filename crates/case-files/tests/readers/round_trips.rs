//! Any lines, written in any format, read back as those lines.

use crate::{plate, plate_with};
use elastic_core::{Crack, Point};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::json;
use shapefile::{Polyline, ShapeWriter};
use std::io::Cursor;

type Line = Vec<[f64; 2]>;

fn lines() -> impl Strategy<Value = Vec<Line>> {
    let shapes = prop::collection::vec(prop::collection::vec([-1.0..1.0, -1.0..1.0], 2..6), 1..5);
    let frames = select(&[(0.0, 1.0), (0.0, 1e-9), (7e6, 50.0), (0.0, 1e20)][..]);
    (shapes, frames).prop_map(|(shapes, (origin, unit))| {
        let place = |point: [f64; 2]| point.map(|value| origin + unit * value);
        shapes.into_iter().map(|line| line.into_iter().map(place).collect()).collect()
    })
}

/// Each line as text, with `within` between the numbers of a point and `between` between points.
fn written(lines: &[Line], within: &str, between: &str) -> Vec<String> {
    let point = |[x, y]: &[f64; 2]| format!("{x:?}{within}{y:?}");
    lines.iter().map(|line| Vec::from_iter(line.iter().map(point)).join(between)).collect()
}

fn shapefile(lines: &[Line]) -> Vec<u8> {
    let part = |line: &Line| line.iter().map(|&[x, y]| shapefile::Point::new(x, y)).collect();
    let mut bytes = Cursor::new(Vec::new());
    let shape = Polyline::with_parts(lines.iter().map(part).collect());
    ShapeWriter::new(&mut bytes).write_shapes([&shape]).unwrap();
    bytes.into_inner()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(14),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_format_keeps_every_digit(lines in lines()) {
        let expected = Vec::from_iter(lines.iter().map(|line| Crack::polyline(line).unwrap()));
        let flipped: Vec<Line> =
            lines.iter().map(|line| line.iter().map(|&[x, y]| [x, -y]).collect()).collect();
        let texts = [
            json!({"type": "MultiLineString", "coordinates": lines}).to_string(),
            format!("MULTILINESTRING (({}))", written(&lines, " ", ", ").join("), (")),
            format!("WKT\n\"LINESTRING ({})\"", written(&lines, " ", ",").join(")\"\n\"LINESTRING (")),
            format!("<svg><path d=\"M{}\"/></svg>", written(&flipped, ",", "L").join("M")),
            written(&lines, " ", "\n").join("\n\n"),
            written(&lines, ",", "\n").join("\nNaN,NaN\n"),
            format!(">\n{}", written(&lines, "\t", "\n").join("\n>\n")),
        ];
        for bytes in texts.map(String::into_bytes).into_iter().chain([shapefile(&lines)]) {
            let cracks = plate_with(&bytes, "planar").map(|file| file.setup.cracks);
            prop_assert_eq!(cracks.as_ref(), Ok(&expected), "{}", String::from_utf8_lossy(&bytes));
        }
    }

    #[test]
    fn rows_that_give_their_order_may_be_shuffled(
        (lines, order) in (lines(), Just(Vec::from_iter(0..24)).prop_shuffle()),
    ) {
        let row = |place: usize| {
            let (id, index) = (place / 6, place % 6);
            let [x, y] = lines.get(id)?.get(index)?;
            Some(format!("{id},{index},{x:?},{y:?}\n"))
        };
        let rows: String = order.into_iter().filter_map(row).collect();
        let file = plate(format!("id,vertex_index,x,y\n{rows}")).unwrap();
        prop_assert_eq!(file.setup.cracks.len(), lines.len());
        for (crack, id) in file.setup.cracks.iter().zip(crate::ids(&file)) {
            prop_assert_eq!(crack, &Crack::polyline(&lines[id.parse::<usize>().unwrap()]).unwrap());
        }
    }

    #[test]
    fn a_transformed_bezier_curve_passes_through_its_bernstein_points(
        controls in [[-9.0..9.0, -9.0..9.0], [-9.0..9.0, -9.0..9.0], [-9.0..9.0, -9.0..9.0]],
        [a, b, c, d] in [1.0..2.0f64, -0.9..0.9, -0.9..0.9, 1.0..2.0],
    ) {
        let data = written(&[controls.to_vec()], " ", " ").remove(0);
        let text = format!(r#"<svg><path transform="matrix({a} {b} {c} {d} 0 0)" d="M0 0C{data}"/></svg>"#);
        let crack = plate(text).unwrap().setup.cracks.remove(0);
        let [p, q, r] = controls.map(|[x, y]: [f64; 2]| x * Point::new(a, b).conj() + y * Point::new(c, d).conj());
        let exact = |t: f64| 3.0 * (1.0 - t) * t * ((1.0 - t) * p + t * q) + t.powi(3) * r;
        const CHORDS: u32 = 4000;
        let at = |i: u32| exact(f64::from(i) / f64::from(CHORDS));
        let length: f64 = (0..CHORDS).map(|i| (at(i + 1) - at(i)).norm()).sum();
        prop_assert!((crack.length() / length - 1.0).abs() < 1e-5);
        prop_assert!((crack.pieces().last().unwrap().end() - r).norm() < 1e-12);
        if let [whole] = crack.pieces() {
            prop_assert!((whole.point(0.3) - exact(0.3)).norm() < 1e-12);
        }
    }

    #[test]
    fn the_projection_keeps_angles_and_has_an_inverse(
        longitude in -179.0..179.0, latitude in -80.0..80.0f64, offset in [-0.9..0.9, -3.0..3.0],
    ) {
        let row = format!("{longitude} {latitude} {longitude} {}", latitude + 0.01);
        let frame = plate_with(row, "lonlat").unwrap().frame;
        let at = Point::new(longitude + offset[0], latitude + offset[1]);
        prop_assert!((frame.to_map(frame.to_plate(at)) - at).norm() < 1e-11);
        // On the ellipsoid, a degree east is (1 − e²sin²φ)·cos φ/(1 − e²) of a degree north.
        let (e_squared, (sin, cos)) = (0.006_694_379_990_14, at.im.to_radians().sin_cos());
        let ratio = (1.0 - e_squared * sin * sin) * cos / (1.0 - e_squared);
        let along = |step: Point| frame.to_plate(at + step) - frame.to_plate(at - step);
        let (east, north) = (along(Point::new(1e-3, 0.0)), along(Point::new(0.0, 1e-3)));
        prop_assert!((Point::I * east / north / ratio - 1.0).norm() < 1e-8);
    }
}

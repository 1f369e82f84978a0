//! What figures show, read back from their SVG and their pixels.

use figures::{Axis, Color, ColorScale, Figure, Grid, Panel, Series, Text};
use resvg::tiny_skia::Pixmap;
use resvg::usvg::roxmltree::Document;

fn plain_panel() -> Panel {
    Panel::new(Axis::linear("x"), Axis::linear("y"))
}

/// Every text of the figure. Parsing also proves that the SVG is well formed.
fn texts(figure: &Figure) -> Vec<String> {
    let svg = figure.svg();
    let document = Document::parse(&svg).unwrap();
    let labels = document.descendants().filter(|node| node.has_tag_name("text"));
    labels
        .map(|n| n.descendants().filter(|d| d.is_text()).filter_map(|d| d.text()).collect())
        .collect()
}

/// The least and the largest column and row of the pixels that have this colour.
fn extent_of(figure: &Figure, rgb: [u8; 3]) -> Option<[usize; 4]> {
    let image = Pixmap::decode_png(&figure.png().unwrap()).unwrap();
    let width = image.width() as usize;
    let hits = image.data().chunks(4).enumerate().filter(|(_, pixel)| pixel[..3] == rgb);
    hits.map(|(n, _)| [n % width, n % width, n / width, n / width])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1]), a[2].min(b[2]), a[3].max(b[3])])
}

const BLUE: [u8; 3] = [0, 114, 178];

#[test]
fn a_log_axis_reaches_rounding_error() {
    let errors = (0..=8).map(|n| (f64::from(n), 0.01_f64.powi(n)));
    let panel = Panel::new(Axis::linear("n"), Axis::log("error")).series(Series::line(errors));
    let texts = texts(&Figure::new(panel));
    assert!(texts.contains(&"10−16".into()) && texts.contains(&"100".into()), "{texts:?}");
}

#[test]
fn a_circle_at_equal_scale_is_round_wherever_it_lies() {
    for (centre, radius) in [(0.0, 1.0), (7e6, 0.5), (0.0, 1e-40), (-3e50, 1e50)] {
        let angles = (0..=100).map(|i| f64::from(i) * std::f64::consts::TAU / 100.0);
        let circle = angles.map(|t| (centre + radius * t.cos(), centre + radius * t.sin()));
        let figure = Figure::new(plain_panel().equal_scale().series(Series::line(circle)));
        let [left, right, top, bottom] = extent_of(&figure, BLUE).unwrap();
        assert!(right - left > 500 && (right - left).abs_diff(bottom - top) <= 2, "at {centre}");
    }
}

#[test]
fn text_from_a_user_stays_text() {
    let name = "<script>a_{b}&\"$x$\"</script>";
    let series = Series::line([(0.0, 0.0), (1.0, 1.0)]).label(Text::plain(name));
    let figure = Figure::new(plain_panel().series(series)).title(Text::plain("bell\u{7}"));
    assert!(texts(&figure).contains(&name.into()));
    assert!(texts(&figure).contains(&"bell\u{fffd}".into()));
}

#[test]
fn awkward_values_never_reach_the_file() {
    let odd = [f64::NAN, f64::INFINITY, f64::MAX, f64::MIN, 1e-320, 0.0, -1.0, 1e199, 1.0];
    for (a, b) in odd.iter().flat_map(|&a| odd.map(|b| (a, b))) {
        for axis in [Axis::linear("v"), Axis::log("v"), Axis::linear("v").range(a, b)] {
            let panel = Panel::new(axis.clone(), axis).vertical(a, "mark");
            let line = panel.clone().series(Series::line([(a, b), (b, a)]).with_markers());
            let dots = panel.dots([(a, b, a), (b, b, b)], ColorScale::diverging("c"));
            let svg = Figure::grid(2, [line.clone(), line.equal_scale(), dots]).svg();
            for line in svg.lines().filter(|line| !line.starts_with("<image")) {
                assert!(!line.contains("NaN") && !line.contains("inf"), "{a}, {b}: {line}");
            }
        }
    }
}

#[test]
fn a_missing_cell_is_grey_and_in_its_place() {
    // The rows are given from the top down, and the cell at the top right is missing.
    let grid = Grid::from_fn(&[0.0, 1.0], &[1.0, 0.0], |i, j| ((i, j) != (1, 0)).then_some(1.0));
    let figure = Figure::new(plain_panel().map(grid, ColorScale::sequential("value")));
    let image = Pixmap::decode_png(&figure.png().unwrap()).unwrap();
    let grey = |x, y| image.pixel(x, y).is_some_and(|p| [p.red(), p.green(), p.blue()] == [170; 3]);
    assert_eq!(
        [grey(300, 200), grey(900, 200), grey(300, 550), grey(900, 550)],
        [false, true, false, false]
    );
    assert!(texts(&figure).contains(&"value".into()));
}

#[test]
fn a_trimmed_scale_ignores_a_peak() {
    let dots =
        (0..=100).map(|i| (f64::from(i), 0.0, if i == 100 { 1e9 } else { f64::from(i) / 100.0 }));
    let figure = Figure::new(plain_panel().dots(dots, ColorScale::sequential("c").trimmed(0.02)));
    assert!(texts(&figure).contains(&"0.8".into()) && texts(&figure).contains(&"c".into()));
}

#[test]
fn the_contour_of_a_cone_is_one_closed_circle() {
    let at: Vec<f64> = (-20..=20).map(|i| f64::from(i) / 10.0).collect();
    let lines = Grid::from_fn(&at, &at, |i, j| Some(at[i].hypot(at[j]))).contour(1.23);
    assert_eq!(lines.len(), 1);
    assert_eq!(lines[0].first(), lines[0].last());
    assert!(lines[0].iter().all(|(x, y)| (x.hypot(*y) - 1.23).abs() < 2e-3));
}

#[test]
fn panels_share_a_legend_only_where_it_is_true_of_all() {
    let panel = |name: &str, color| {
        plain_panel().series(Series::line([(0.0, 0.0), (1.0, 1.0)]).label(name).color(color))
    };
    let count = |second| {
        let figure = Figure::grid(2, [panel("exact", Color::BLACK), second]);
        texts(&figure).iter().filter(|text| *text == "exact").count()
    };
    assert_eq!(count(panel("exact", Color::BLACK)), 1);
    assert_eq!(count(panel("exact", Color::GREY)), 2);
}

#[test]
fn an_area_is_filled_around_its_hole() {
    let square = |half: f64| vec![(-half, -half), (half, -half), (half, half), (-half, half)];
    let filled = |polygons: Vec<Vec<(f64, f64)>>| {
        let figure = Figure::new(plain_panel().equal_scale().series(Series::area(polygons)));
        let image = Pixmap::decode_png(&figure.png().unwrap()).unwrap();
        image.data().chunks(4).filter(|pixel| pixel[..3] == BLUE).count() as f64
    };
    let share = filled(vec![square(2.0), square(1.0)]) / filled(vec![square(2.0)]);
    assert!((share - 0.75).abs() < 0.01, "{share}");
}

#[test]
fn tags_that_find_no_room_are_left_out_from_the_last() {
    let panel = plain_panel().series(Series::line([(0.0, 0.0), (2.0, 2.0)]));
    let panel = (0..100).fold(panel, |panel, i| panel.tag((1.0, 1.0), format!("tag {i}")));
    let mut tags = texts(&Figure::new(panel));
    tags.retain(|text| text.starts_with("tag"));
    assert!((4..=48).contains(&tags.len()) && tags[0] == "tag 0", "{tags:?}");
}

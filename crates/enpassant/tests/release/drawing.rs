//! The functions of `enpassant-figures`.

use figures::{Axis, Color, ColorScale, Figure, Grid, Panel, RenderError, Series, Text};

#[test]
fn a_figure_with_every_kind_of_part() {
    let points = [(1.0, 1.0), (2.0, 4.0)];
    let curves = Panel::new(Axis::linear("abscissa").range(0.0, 3.0), Axis::log(String::from("y")))
        .title(Text::plain("curves"))
        .height_percent(80)
        .series(Series::line(points).label("solid").color(Color::BLACK).width(2.0).with_markers())
        .series(Series::lines([points]).color(Color::GREY).dashed())
        .series(Series::markers(points).color(Color::nth(2)).dotted())
        .vertical(1.5, "upright")
        .horizontal(2.0, "level");

    let grid = Grid::from_fn(&[0.0, 1.0], &[0.0, 1.0], |i, j| Some((i + j) as f64));
    let contour: Vec<Vec<(f64, f64)>> = grid.contour(0.5);
    assert!(!contour.is_empty() && contour.concat().iter().all(|(x, y)| x + y == 0.5));
    let panel = || Panel::new(Axis::linear("x"), Axis::linear("y")).equal_scale();
    let panels = [
        curves,
        panel().map(grid.clone(), ColorScale::sequential("rising").range(0.0, 2.0)),
        panel().map(grid, ColorScale::diverging("signed").trimmed(0.01)),
        panel().dots([(0.0, 0.0, 1.0), (1.0, 1.0, 10.0)], ColorScale::log("decades")),
    ];
    let svg: String = Figure::grid(2, panels).title("heading").panel_size(500, 400).svg();
    for label in ["heading", "abscissa", "curves", "solid", "upright", "level", "rising", "decades"]
    {
        assert!(svg.contains(label), "{label}");
    }
    let png: Result<Vec<u8>, RenderError> = Figure::new(panel()).png();
    assert!(png.unwrap().starts_with(b"\x89PNG"));
}

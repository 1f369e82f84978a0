//! SVG drawings.

use crate::{assert_refused, assert_says, ids, plate};
use elastic_core::{Crack, Piece, Point};
use std::f64::consts::PI;

pub(crate) const DRAWING: &str = r##"<?xml version="1.0"?>
<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]>
<svg xmlns="&ns;" width="210mm" height="297mm" viewBox="0 0 210 297">
<style>.guide { display: none }</style>
<defs><line id="unit" x2="1"/></defs>
<g transform="translate(10 20) scale(2)"><polyline id="J7" points="0,0 1,0 1,1"/></g>
<path id="J8" d="m0 0 c1 0 2 1 2 2 s1 2 3 2 M9 9 A2 1 30 0 1 11 9 q1 1 2 0 t2 0"/>
<use id="J9" href="#unit" x="30"/><line class="guide" x2="5"/><text>5 mm</text>
</svg>"##;

fn svg(body: &str) -> String {
    format!("<svg viewBox=\"0 0 10 10\" width=\"5cm\">\n{body}</svg>")
}

fn only_crack(body: &str) -> Crack {
    let mut cracks =
        plate(svg(body)).unwrap_or_else(|error| panic!("{body}\n{error}")).setup.cracks;
    assert_eq!(cracks.len(), 1, "{body}");
    cracks.remove(0)
}

#[test]
fn a_drawing_gives_what_it_shows_in_user_units_with_y_upward() {
    let file = plate(DRAWING).unwrap();
    assert_eq!(ids(&file), ["J7", "J8", "J8", "J9"]);
    let first = Crack::polyline(&[[10.0, -20.0], [12.0, -20.0], [12.0, -22.0]]).unwrap();
    assert_eq!((&file.setup.cracks[0], file.origins[0].line), (&first, 6));
    assert_says(&file.notes, "skipped 1 hidden element");
}

#[test]
fn every_way_to_place_a_line_gives_the_same_crack() {
    for body in [
        r#"<line x1="1" y1="2" x2="3" y2="2"/>"#,
        r#"<line x1="0.75pt" y1="2px" x2="0.03125in" y2="2"/>"#,
        r#"<polyline points="1 2,3 2 3,2"/>"#,
        r#"<path d="M1 2H3"/>"#,
        r#"<path d="m1,2 2,0"/>"#,
        r#"<path d="M1 2C1 2 3 2 3 2"/>"#,
        r#"<path d="M1 2A0 0 0 0 0 3 2"/>"#,
        r#"<path transform="translate(1 2) rotate(-90)" d="M0 0v2"/>"#,
        r#"<g transform="matrix(2 0 0 2 1 0)"><a><line transform="skewX(45)" x1="-1" y1="1" y2="1"/></a></g>"#,
        r#"<svg x="1" width="2" height="4" viewBox="0 0 10 10"><line y1="5" x2="10" y2="5"/></svg>"#,
        r##"<symbol id="s" viewBox="0 0 1 1"><line x2="1"/></symbol><use href="#s" x="1" y="2" width="2" height="2"/>"##,
        r#"<g visibility="hidden"><line x2="9"/><path style="visibility:visible" d="M1 2h2"/></g>"#,
        r#"<g style="display:none"><line x2="9"/></g><marker><line x2="9"/></marker><path d="M1 2h2"/>"#,
        r#"<switch><foreignObject requiredExtensions="x"/><path d="M1 2h2"/><line x2="9"/></switch>"#,
    ] {
        let crack = only_crack(body);
        let [Piece::Segment { from, to }] = crack.pieces() else { panic!("{body}: {crack:?}") };
        let miss = (from - Point::new(1.0, -2.0)).norm() + (to - Point::new(3.0, -2.0)).norm();
        assert!(miss < 1e-14, "{body}: {crack:?}");
    }
}

#[test]
fn coordinates_keep_every_digit_of_a_double() {
    let crack = only_crack(r#"<line x1="7000000.001" x2="7000000.002"/>"#);
    assert_eq!(crack.outline()[1].re, 7_000_000.002);
}

#[test]
fn curves_have_the_lengths_of_their_closed_forms() {
    let parabola = 5f64.sqrt() + 0.5 * 2f64.asinh();
    // Half the perimeter of the ellipse with half-axes 2 and 1 is 4·E(m = 3/4).
    let half_ellipse = 4.844_224_110_273_838;
    for (body, length) in [
        (r#"<path d="M-1 1Q0 -1 1 1"/>"#, parabola),
        (r#"<path d="M-1 1Q0 -1 1 1T3 1"/>"#, 2.0 * parabola),
        // The semicubical parabola (3t², 3t³) starts at a standstill.
        (r#"<path d="M0 0C0 0 1 0 3 3"/>"#, (13f64.powf(1.5) - 8.0) / 9.0),
        // With t from −1 to 1 it has a cusp.
        (r#"<path d="M3 -3C-1 3 -1 -3 3 3"/>"#, 2.0 * (13f64.powf(1.5) - 8.0) / 9.0),
        (r#"<path d="M1 0A1 1 0 1 1 0 -1"/>"#, 1.5 * PI),
        (r#"<path d="M0 0A0.1 0.1 0 0 0 2 0"/>"#, PI),
        (r#"<path d="M0 0A2 1 0 0 0 4 0"/>"#, half_ellipse),
        (r#"<path transform="scale(2 1)" d="M0 0A1 1 0 0 0 2 0"/>"#, half_ellipse),
        (r#"<path d="M0 0h3v4z"/>"#, 12.0),
    ] {
        let found = only_crack(body).length();
        assert!((found / length - 1.0).abs() < 1e-10, "{body}: {found}, not {length}");
    }
}

#[test]
fn an_arc_bulges_to_the_side_on_which_the_drawing_shows_it() {
    // With the sweep flag set, an arc runs clockwise on the page, so this one passes over the top.
    for (body, top) in [
        (r#"<path d="M0 0A1 1 0 0 1 2 0"/>"#, 1.0),
        (r#"<path transform="scale(1 -1)" d="M0 0A1 1 0 0 1 2 0"/>"#, -1.0),
    ] {
        let crack = only_crack(body);
        let [arc @ Piece::Arc { .. }] = crack.pieces() else { panic!("{crack:?}") };
        assert!((arc.point(0.5) - Point::new(1.0, top)).norm() < 1e-14, "{body}");
    }
}

#[test]
fn areas_are_skipped_with_a_warning() {
    let file = plate(svg(r#"<rect width="9" height="9"/><circle r="1"/><line x2="1"/>"#)).unwrap();
    assert_eq!(file.setup.cracks.len(), 1);
    assert_says(&file.warnings, "skipped 2 polygons");
}

#[test]
fn a_drawing_that_is_damaged_or_cannot_be_followed_is_refused_on_its_line() {
    assert_refused(
        |body| plate(svg(body)),
        &[
            (r#"<path d="M0 0L1 1L2"/>"#, 2, "path data is damaged"),
            (r#"<polyline points="0 0 1 1 2"/>"#, 2, "no y"),
            (r#"<line x2="1e99"/>"#, 2, "coordinate"),
            (r#"<line x2="50%"/>"#, 2, "user units"),
            (r#"<line x2="1" transform="turn(3)"/>"#, 2, "transform is damaged"),
            (r#"<line x2="1" style="transform: rotate(3deg)"/>"#, 2, "moved by CSS"),
            (r#"<use href="other.svg#a"/>"#, 2, "not in the file"),
            (r#"<line x2="1">"#, 2, "not valid XML"),
        ],
    );
}

#[test]
fn a_small_file_cannot_unfold_past_the_limits() {
    let level =
        |n| format!(r##"<g id="{n}">{}</g>"##, format!(r##"<use href="#{}"/>"##, n + 1).repeat(10));
    let copies = (0..12).map(level).collect::<String>() + r#"<g id="12"/>"#;
    let long_path = format!(r#"<path id="p" d="{}"/>"#, "M0 0".to_owned() + &" ".repeat(1 << 20));
    let entity = |value: &str, uses| {
        let text = svg(&format!("<text>{}</text>", "&e;".repeat(uses)));
        format!("<!DOCTYPE svg [<!ENTITY e \"{value}\">]>{text}")
    };
    for (text, words) in [
        (svg(&"<g>".repeat(100_000)), "128 levels"),
        (svg(r##"<g id="a"><use href="#a"/></g>"##), "128 levels"),
        (svg(&copies), "1000000 elements"),
        (svg(&(long_path + &r##"<use href="#p"/>"##.repeat(100))), "<use> copies"),
        (entity(&"x".repeat(100_000), 100_000), "entities may stand for"),
        (entity("&e;&e;", 1), "other entities"),
    ] {
        let cause = plate(text).unwrap_err().cause;
        assert!(cause.contains(words), "{words}: {cause}");
    }
}

//! TOML case files.

use crate::forms::savings;
use crate::{assert_refused, case, map};
use case_files::{GrowthKeys, LawName, MAX_CASE_FILE_BYTES};
use elastic_core::{Crack, End, Load, Plane, TipId};

pub(crate) const FULL: &str = r#"# Éprouvette
[load]
sigma_y = 1.5
pressure = 2

[[crack]]
points = [[-2, 0], [0, 0], [0, 0], [0.2, 0.1]]
grow = "end"

[[crack]]
arc = { center = [3, 0], radius = 1, from = 120, to = 60 }

[growth]
length = 1_000.5
law = "power"
exponent = 4

[material]
young = 70e9
poisson = 0.33
plane = "strain"
toughness = 1e6
"#;
const ONE_CRACK: &str = "[[crack]]\npoints = [[0, 0], [1, 0]]\n";

#[test]
fn every_key_is_read_in_every_encoding() {
    for bytes in savings(FULL) {
        let case = case(bytes).unwrap();
        let kinked = Crack::polyline(&[[-2.0, 0.0], [0.0, 0.0], [0.2, 0.1]]);
        let arc = Crack::arc([3.0, 0.0], 1.0, 120f64.to_radians(), 60f64.to_radians());
        assert_eq!(case.cracks, [kinked.unwrap(), arc.unwrap()]);
        assert_eq!(
            case.growing,
            [(0, End::End), (1, End::Start), (1, End::End)]
                .map(|(crack, end)| TipId::new(crack, end))
        );
        assert_eq!(case.load, Load::tension(1.5).with_pressure(2.0));
        let (growth, material) = (case.growth, case.material);
        assert_eq!((growth.length, growth.exponent), (Some(1000.5), Some(4.0)));
        assert_eq!((growth.law, growth.line), (Some(LawName::Power), Some(13)));
        assert_eq!((material.young, material.poisson), (Some(70e9), Some(0.33)));
        assert_eq!((material.plane, material.toughness), (Some(Plane::Strain), Some(1e6)));
    }
}

#[test]
fn only_a_file_with_no_load_table_is_under_unit_tension() {
    let bare = case(ONE_CRACK).unwrap();
    assert_eq!((bare.load, bare.growth), (Load::tension(1.0), GrowthKeys::default()));
    let sheared = case(format!("[load]\nsigma_xy = 2\n{ONE_CRACK}")).unwrap();
    assert_eq!(sheared.load, Load::new(0.0, 0.0, 2.0));
}

#[test]
fn a_case_file_is_known_by_its_text_under_another_name() {
    assert_eq!(map(FULL), case(FULL));
}

#[test]
fn an_unknown_key_suggests_the_nearest() {
    assert_refused(
        |text| case(text),
        &[
            ("[load]\nsigmay = 1", 2, "did you mean \"sigma_y\""),
            ("[load]\n\nsigma_yy = 1", 3, "did you mean \"sigma_y\""),
            ("[load]\nSigma-XY = 1", 2, "did you mean \"sigma_xy\""),
            ("[[cracks]]\npoints = []", 1, "did you mean \"crack\""),
            ("[growth]\nlenght = 1", 2, "did you mean \"length\""),
            ("[material]\nyoungs_modulus = 1", 2, "did you mean \"young\""),
            ("[material]\nnu = 0.3", 2, "did you mean \"poisson\""),
            ("[[crack]]\narc = { centre = [0, 0] }", 2, "did you mean \"center\""),
            ("sigma_y = 1", 1, "belongs in [load]"),
            ("[growth]\nlaw = \"critcal\"", 2, "did you mean \"critical\""),
        ],
    );
}

#[test]
fn a_wrong_value_is_refused_on_its_line() {
    assert_refused(
        |text| case(text),
        &[
            ("[load]\nsigma_y = 1,5", 2, "decimal point"),
            ("[load]\nsigma_y = \"1\"", 2, "sigma_y needs a number"),
            ("[load]\nsigma_y = nan", 2, "finite"),
            ("[load]\nsigma_y = 1\nsigma_y = 2", 3, "duplicate"),
            ("[load]\nsigma_y = 1", 1, "no crack"),
            ("[growth]\nlength = 0", 2, "positive"),
            ("[material]\npoisson = 0.7", 2, "poisson"),
            ("[crack]\npoints = [[0, 0], [1, 0]]", 1, "double brackets"),
            ("\n[[crack]]\ngrow = \"end\"", 2, "\"points\" or \"arc\""),
            ("[[crack]]\npoints = [\n[0, 0],\n[1,5, 0]]", 4, "two numbers"),
            ("[[crack]]\npoints = [0, 0, 1, 0]", 2, "two numbers"),
            ("[[crack]]\npoints = [[0, 0], [1, 0]\n", 2, "not valid TOML"),
            ("[[crack]]\npoints = [[0, 0]]", 2, "two different points"),
            ("[[crack]]\npoints = []", 2, "two different points"),
            ("[[crack]]\narc = { center = [0, 0], radius = 1, from = 7 }", 2, "\"to\" is missing"),
            ("[[crack]]\narc = { center = [0, 0], radius = 1, from = 7, to = 367 }", 2, "360"),
            (&format!("{ONE_CRACK}arc = {{}}"), 3, "either"),
            (&ONE_CRACK.repeat(2), 2, "overlap at (0, 0), on line 2 and line 4"),
        ],
    );
}

#[test]
fn a_case_file_past_the_limits_is_refused_before_it_is_parsed() {
    assert!(case(" ".repeat(MAX_CASE_FILE_BYTES) + "x").unwrap_err().cause.contains("16 MiB"));
    assert_refused(
        |text| case(text),
        &[
            (&ONE_CRACK.repeat(100_001), 200_001, "more than 100000 cracks"),
            (&"[".repeat(2_000_000), 1, "the limit"),
            (&format!("crack = {}", "[".repeat(100_000)), 1, "not valid TOML"),
        ],
    );
}

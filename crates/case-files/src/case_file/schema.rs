//! The tables of a case file, and the keys of each.

/// A table's heading and its keys.
pub(super) type Schema = (&'static str, &'static [&'static str]);

pub(super) const FILE: Schema = (
    "the top level of the file",
    &["load", "crack", "growth", "material", "plate", "hole", "edge", "force", "contact", "snap"],
);
pub(super) const LOAD: Schema = ("[load]", &["sigma_x", "sigma_y", "sigma_xy", "pressure"]);
pub(super) const CRACK: Schema =
    ("[[crack]]", &["points", "arc", "grow", "pressure", "friction", "id"]);
pub(super) const ARC: Schema = ("arc = { … }", &["center", "radius", "from", "to"]);
pub(super) const GROWTH: Schema = ("[growth]", &["length", "law", "exponent", "paris"]);
pub(super) const MATERIAL: Schema = ("[material]", &["young", "poisson", "plane", "toughness"]);
pub(super) const CONTACT: Schema = ("[contact]", &["friction"]);
pub(super) const PLATE: Schema = ("[plate]", &["rectangle", "circle", "points"]);
pub(super) const HOLE: Schema =
    ("[[hole]]", &["rectangle", "circle", "points", "pressure", "force", "u_x", "u_y"]);
pub(super) const CIRCLE: Schema = ("circle = { … }", &["center", "radius"]);
pub(super) const EDGE: Schema =
    ("[[edge]]", &["side", "from", "to", "traction", "traction_to", "u_x", "u_y"]);
pub(super) const FORCE: Schema = ("[[force]]", &["at", "value"]);

/// Where a misplaced key belongs. Of several homes, the likeliest comes first.
pub(super) const ALL: &[Schema] = &[
    LOAD,
    CONTACT,
    CRACK,
    ("circle = { … } or arc = { … }", CIRCLE.1),
    ("[[edge]] or arc = { … }", &["from", "to"]),
    GROWTH,
    MATERIAL,
    ("[plate] or [[hole]]", PLATE.1),
    EDGE,
    FORCE,
    ("the top of the file, above every table", &["snap"]),
];

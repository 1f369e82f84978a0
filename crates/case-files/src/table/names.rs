//! What the name of a column means.

/// Which point of a row a coordinate belongs to. The order is that along the crack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    /// `x`, `PT_X`.
    Plain,
    /// `START_X`.
    Start,
    /// `x1`.
    Numbered(u32),
    /// `END_X`.
    End,
}

/// How surely a name marks the id of a crack. The surest comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum IdRank {
    /// `crack_id`, `ORIG_FID`.
    OfCrack,
    /// `id`, `FID`: of a crack, or of a row.
    Plain,
    /// `crack`, `fault`: its number, or the larger structure that it belongs to.
    Structure,
    /// `name`, `label`: of a crack, or of its kind.
    Name,
    /// `set_id`: perhaps of something else.
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// `axis` is 0 for x and 1 for y.
    Coordinate {
        axis: usize,
        place: Place,
    },
    Id(IdRank),
    Extra,
}

const X: &[&str] = &["x", "easting", "east"];
const Y: &[&str] = &["y", "northing", "north"];
const LONGITUDE: &[&str] = &["lon", "long", "lng", "longitude"];
const LATITUDE: &[&str] = &["lat", "latitude"];
/// Words that add nothing to the meaning of a longitude or a latitude.
const DEGREES: &[&str] = &["deg", "degrees", "dd", "decimal", "wgs", "84"];
const START: &[&str] = &["start", "begin", "beg", "from", "first", "initial"];
const END: &[&str] = &["end", "to", "stop", "last", "final", "finish"];
/// Words that add nothing to the meaning of a coordinate.
const FILLER: &[&str] = &[
    "pt",
    "pnt",
    "point",
    "points",
    "coord",
    "coords",
    "coor",
    "coordinate",
    "coordinates",
    "pos",
    "position",
    "loc",
    "location",
    "vertex",
    "node",
    "tip",
    "crack",
    "path",
    "trace",
    "utm",
    "map",
];
const UNITS: &[&str] = &[
    "m", "mm", "cm", "km", "um", "µm", "μm", "nm", "ft", "in", "inch", "px", "pixel", "pixels",
    "meter", "meters", "metre", "metres", "feet",
];
const CRACK: &[&str] = &[
    "crack",
    "trace",
    "fracture",
    "frac",
    "joint",
    "fault",
    "vein",
    "dike",
    "dyke",
    "line",
    "polyline",
    "lineament",
    "feature",
    "orig",
];
const ID: &[&str] =
    &["id", "fid", "objectid", "oid", "gid", "uid", "cat", "no", "nr", "num", "number"];
const NAME: &[&str] = &["name", "label"];

/// What the names of the coordinates measure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axes {
    Lengths,
    Degrees,
}

/// What a column says of the sequence of a map's points.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sequence {
    /// The place of a point along its line.
    Order,
    /// The part of a multi-line.
    Part,
}

impl Axes {
    pub(super) fn role(self, name: &str) -> Role {
        let plain = role(name);
        if self == Self::Lengths {
            return plain;
        }
        let words = words(name);
        let as_length = words.iter().filter(|word| !DEGREES.contains(&word.as_str())).map(|word| {
            let is = |names: &[&str]| names.contains(&word.as_str());
            if is(LONGITUDE) {
                "x"
            } else if is(LATITUDE) {
                "y"
            } else {
                word
            }
        });
        match (coordinate(&Vec::from_iter(as_length)), plain) {
            (Some(role), _) if is_geographic(name) && !name.contains('=') => role,
            (_, Role::Coordinate { .. }) => Role::Extra,
            _ => plain,
        }
    }
}

/// Names such as `node` and `vertex_id` are left out: they label points, in any order.
pub(crate) fn sequence(name: &str) -> Option<Sequence> {
    let words = words(name);
    match Vec::from_iter(words.iter().map(String::as_str))[..] {
        // A shapefile cuts QGIS's names to ten characters, and R's sf numbers its parts L1 and L2.
        ["vertex", "part" | "par"] | ["vertex", "part", "ring"] | ["l", "1" | "2"] => {
            Some(Sequence::Part)
        }
        ["part" | "partid" | "piece"]
        | ["part", "id" | "index" | "no" | "nr" | "num" | "number"] => Some(Sequence::Part),
        ["order" | "seq" | "sequence" | "vertex"]
        | ["vertex", "part", "index"]
        | ["vertex", "ind" | "no" | "nr" | "num" | "number"]
        | ["vertex" | "vert" | "point" | "pt", "index" | "idx" | "order" | "seq"] => {
            Some(Sequence::Order)
        }
        _ => None,
    }
}

/// Whether these columns describe each crack by a length and a direction.
pub(crate) fn gives_length_and_angle(names: &[&str]) -> bool {
    let words = Vec::from_iter(names.iter().flat_map(|name| words(name)));
    let has = |kinds: &[&str]| words.iter().any(|word| kinds.contains(&word.as_str()));
    has(&["length", "len", "leng", "halflength", "radius"])
        && has(&["angle", "theta", "strike", "azimuth", "orientation", "dip", "trend"])
}

/// Whether a name may tell the paths of a simulation apart.
pub(crate) fn names_paths(name: &str) -> bool {
    let kinds = ["tip", "end", "path", "side", "branch"];
    let words = words(name);
    let is_kind = |word: &String| kinds.contains(&word.as_str());
    let is_tag = |word: &String| [CRACK, ID, NAME].iter().any(|list| list.contains(&word.as_str()));
    matches!(role(name), Role::Id(rank) if rank <= IdRank::Structure)
        || (words.iter().any(is_kind) && words.iter().all(|word| is_kind(word) || is_tag(word)))
}

pub(crate) fn role(name: &str) -> Role {
    let words = words(name);
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let plain = |axis| Role::Coordinate { axis, place: Place::Plain };
    match words[..] {
        _ if name.contains('=') => Role::Extra,
        // ParaView numbers the axes from 0, and Abaqus from 1.
        ["points" | "coordinates", "0"] | ["coor", "1"] | ["coord", "coor", "1"] => plain(0),
        ["points" | "coordinates", "1"] | ["coor", "2"] | ["coord", "coor", "2"] => plain(1),
        [] if name == "#" => Role::Id(IdRank::Plain),
        _ => coordinate(&words).or_else(|| id_rank(&words).map(Role::Id)).unwrap_or(Role::Extra),
    }
}

/// Whether a cell could stand in a row of units under the header.
pub(super) fn is_unit(cell: &str) -> bool {
    cell.starts_with(['[', '(']) && !cell.contains(|c: char| c.is_ascii_digit())
        || cell == "-"
        || UNITS.contains(&cell.to_lowercase().as_str())
}

/// Whether a word belongs in a sentence, and not in a header.
pub(super) fn is_small_word(word: &str) -> bool {
    ["and", "in", "of", "the", "is", "are", "vs", "versus", "against"]
        .iter()
        .any(|small| small.eq_ignore_ascii_case(word))
}

/// Whether a column holds degrees of longitude or latitude.
pub(super) fn is_geographic(name: &str) -> bool {
    words(name).iter().any(|word| [LONGITUDE, LATITUDE].concat().contains(&word.as_str()))
}

/// The words of a name in lower case, without a unit in brackets: `startX2 (mm)` has three.
fn words(name: &str) -> Vec<String> {
    const LONGEST_NAME: usize = 64;
    let mut words: Vec<String> = Vec::new();
    let mut last = ' ';
    let unit = |(at, _): &(usize, &str)| !name[at + 1..].starts_with(|c: char| c.is_ascii_digit());
    let name = name.match_indices(['(', '[']).find(unit).map_or(name, |(at, _)| &name[..at]);
    for c in name.chars().take(LONGEST_NAME) {
        let joins = last.is_alphanumeric()
            && c.is_numeric() == last.is_numeric()
            && !(last.is_lowercase() && c.is_uppercase());
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if joins => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    words.into_iter().flat_map(unfuse).collect()
}

/// Parts two known words that were written as one, such as `xstart` or `crackid`.
fn unfuse(word: String) -> Vec<String> {
    type Lists = &'static [&'static [&'static str]];
    let pairs: [(Lists, Lists); 3] = [
        (&[X, Y], &[START, END, FILLER, &["a", "b"]]),
        (&[START, END, FILLER], &[X, Y]),
        (&[CRACK], &[ID, NAME]),
    ];
    for (heads, tails) in pairs {
        for head in heads.iter().copied().flatten() {
            if let Some(tail) = word.strip_prefix(head)
                && tails.iter().any(|tails| tails.contains(&tail))
            {
                return vec![(*head).to_owned(), tail.to_owned()];
            }
        }
    }
    vec![word]
}

fn coordinate(words: &[&str]) -> Option<Role> {
    let (mut axes, mut places) = (Vec::new(), Vec::new());
    for word in words {
        if let Some(axis) = [X, Y].iter().position(|names| names.contains(word)) {
            axes.push(axis);
        } else if START.contains(word) || (*word == "a" && !axes.is_empty()) {
            places.push(Place::Start);
        } else if END.contains(word) || (*word == "b" && !axes.is_empty()) {
            places.push(Place::End);
        } else if let Ok(number) = word.parse() {
            places.push(Place::Numbered(number));
        } else if !(FILLER.contains(word) || (UNITS.contains(word) && !axes.is_empty())) {
            return None;
        }
    }
    match (&axes[..], &places[..]) {
        (&[axis], []) => Some(Role::Coordinate { axis, place: Place::Plain }),
        (&[axis], &[place]) => Some(Role::Coordinate { axis, place }),
        _ => None,
    }
}

fn id_rank(words: &[&str]) -> Option<IdRank> {
    let any = |names: &[&str]| words.iter().any(|word| names.contains(word));
    let only = |lists: &[&[&str]]| {
        !words.is_empty() && words.iter().all(|word| lists.iter().any(|list| list.contains(word)))
    };
    if only(&[CRACK]) {
        Some(IdRank::Structure)
    } else if any(CRACK) && only(&[CRACK, ID, &["index"]]) {
        Some(IdRank::OfCrack)
    } else if any(ID) && only(&[ID, &["object", "ogc"]]) {
        Some(IdRank::Plain)
    } else if only(&[CRACK, NAME]) {
        Some(IdRank::Name)
    } else {
        any(&["id", "fid"]).then_some(IdRank::Other)
    }
}

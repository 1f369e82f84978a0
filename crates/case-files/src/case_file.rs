//! The TOML case file.

mod boundary;
mod keys;
mod schema;

use crate::case::{GrowthKeys, LawName, MaterialKeys, Origin};
use crate::error::{Log, NO_LINE, Remark, quoted};
use crate::limits::{self, MAX_CASE_FILE_BYTES, MAX_CRACKS};
use crate::plate_file::PlateFile;
use crate::sketch::Vertex;
use crate::text::Lines;
use elastic_core::{Crack, End, InputError, Load, Material, Plane, Point};
use keys::{Keys, Value};
use plate_graph::Entry;
use schema::{ARC, CONTACT, CRACK, FILE, GROWTH, LOAD, MATERIAL};
use toml::de::DeTable;

/// Each key or list can cost the TOML parser over a kilobyte. 100,000 arcs have 0.9 million.
const MOST_MARKS: usize = 1_200_000;
const NO_CRACK: &str = "the file has no crack; add [[crack]] and points = [[x1, y1], [x2, y2]]";

/// Whether the text has a heading that only a case file has.
pub(crate) fn is_known_by(text: &str) -> bool {
    let headings = ["[[crack]]", "[[hole]]", "[plate]"];
    text.lines().any(|line| headings.iter().any(|heading| line.trim_start().starts_with(heading)))
}

pub(crate) fn parse(text: &str, log: &mut Log) -> Result<PlateFile, Remark> {
    check_size(text)?;
    // Text that was copied from a web page has no-break spaces, and typeset quotes and signs.
    let text = text.replace('\u{a0}', " ").replace(['“', '”'], "\"").replace('−', "-");
    let lines = Lines::of(&text);
    let document = DeTable::parse(&text).map_err(|error| syntax_error(&text, &lines, &error))?;
    read(&Keys::of_toml(document.get_ref(), &lines, FILE)?, PlateFile::empty(), log)
}

/// Lays the keys of a case file, given as JSON, over `file`.
pub(crate) fn from_json(json: &serde_json::Value, file: PlateFile) -> Result<PlateFile, Remark> {
    read(&Keys::of_json(json, FILE)?, file, &mut Log::default())
}

/// Cracks, holes, edges and forces are added to those that `file` has already. A `[load]` replaces
/// its whole load, and any other value replaces that one value.
fn read(keys: &Keys<'_>, mut file: PlateFile, log: &mut Log) -> Result<PlateFile, Remark> {
    note_keys_of_plates(keys, &["snap", "plate", "hole", "edge", "force", "contact"], log);
    let load = keys.optional("load", load)?.or((!file.default_load).then_some(file.setup.load));
    keys.optional("growth", |value| growth(value, &mut file.growth, log))?;
    keys.optional("material", |value| material(value, &mut file.material))?;
    file.setup.snap = keys.optional("snap", Value::number)?.or(file.setup.snap);
    let friction = |value: Value<'_>| value.keys(CONTACT)?.required("friction")?.number();
    file.setup.friction = keys.optional("contact", friction)?.or(file.setup.friction);
    for (key, entry) in [("load", Entry::Load), ("snap", Entry::Snap), ("contact", Entry::Contact)]
    {
        file.entry_lines.extend(keys.get(key).map(|value| (entry, value.line())));
    }
    boundary::read(keys, &mut file)?;
    keys.each_table("crack", CRACK, |crack| add_crack(&mut file, crack, log))?;
    let setup = &mut file.setup;
    if setup.cracks.is_empty() && setup.outline.is_none() && setup.holes.is_empty() {
        return Err(Remark::at(keys.line, NO_CRACK));
    }
    file.default_load = load.is_none() && !setup.has_own_loads();
    setup.load = load.unwrap_or(Load::tension(if file.default_load { 1.0 } else { 0.0 }));
    Ok(file)
}

/// A `Case` has no place for these keys, and must not drop them.
fn note_keys_of_plates(keys: &Keys<'_>, names: &[&'static str], log: &mut Log) {
    if let Some(value) = names.iter().find_map(|name| keys.get(name)) {
        let cause = format!(
            "a Case cannot hold the key \"{}\"; read the file as an enpassant::Plate",
            value.key
        );
        log.not_plain(value.line(), cause);
    }
}

fn check_size(text: &str) -> Result<(), Remark> {
    if text.len() > MAX_CASE_FILE_BYTES {
        return Err(Remark::on_file(format!(
            "the case file is larger than the limit of {} MiB; give its cracks as a crack map",
            MAX_CASE_FILE_BYTES >> 20
        )));
    }
    let (mut cracks, mut marks) = (0, 0);
    for (line, text) in (1..).zip(text.lines()).filter(|(_, text)| !text.starts_with('#')) {
        cracks += usize::from(text.trim_start().starts_with("[[crack]]"));
        let mut before = b' ';
        for byte in text.bytes().filter(|byte| !byte.is_ascii_digit()) {
            // A dot opens a table, unless it is the point of a number.
            let dotted_key = byte == b'.' && !b" \t,[=+-".contains(&before);
            marks += usize::from(byte == b'[' || byte == b'=' || dotted_key);
            before = byte;
        }
        limits::check(cracks, MAX_CRACKS, "cracks", line)?;
        limits::check(marks, MOST_MARKS, "keys and lists", line)?;
    }
    Ok(())
}

fn syntax_error(text: &str, lines: &Lines, error: &toml::de::Error) -> Remark {
    let message = error.message().replace('\n', "; ");
    let Some(span) = error.span() else { return Remark::on_file(message) };
    let line = lines.at(span.start.min(text.trim_end().len()));
    let source = text.lines().nth(line - 1).unwrap_or_default().trim();
    let comma = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
    let advice = if source.contains('=')
        && !source.contains(['[', '{'])
        && source.as_bytes().windows(3).any(comma)
    {
        "; write numbers with a decimal point, and no commas"
    } else {
        ""
    };
    Remark::at(line, format!("{} is not valid TOML: {message}{advice}", quoted(source)))
}

fn load(value: Value<'_>) -> Result<Load, Remark> {
    let keys = value.keys(LOAD)?;
    let stress = |key| keys.optional(key, Value::number).map(Option::unwrap_or_default);
    let load = Load::new(stress("sigma_x")?, stress("sigma_y")?, stress("sigma_xy")?)
        .with_pressure(stress("pressure")?);
    load.check().map_err(|error| value.fault(error))?;
    Ok(load)
}

fn growth(value: Value<'_>, known: &mut GrowthKeys, log: &mut Log) -> Result<(), Remark> {
    let keys = value.keys(GROWTH)?;
    note_keys_of_plates(&keys, &["paris"], log);
    let laws =
        [("equal", LawName::Equal), ("power", LawName::Power), ("critical", LawName::Critical)];
    *known = GrowthKeys {
        length: keys.optional("length", Value::positive)?.or(known.length),
        law: keys.optional("law", |law| law.word(&laws))?.or(known.law),
        exponent: keys.optional("exponent", Value::positive)?.or(known.exponent),
        paris: keys.optional("paris", Value::positive)?.or(known.paris),
        line: Some(keys.line).filter(|&line| line != NO_LINE),
    };
    Ok(())
}

fn material(value: Value<'_>, known: &mut MaterialKeys) -> Result<(), Remark> {
    let keys = value.keys(MATERIAL)?;
    let planes = [("stress", Plane::Stress), ("strain", Plane::Strain)];
    let poisson = |value: Value<'_>| {
        let ratio = value.number()?;
        Material::new(1.0, ratio, Plane::Stress).map(|_| ratio).map_err(|error| value.fault(error))
    };
    *known = MaterialKeys {
        young: keys.optional("young", Value::positive)?.or(known.young),
        poisson: keys.optional("poisson", poisson)?.or(known.poisson),
        plane: keys.optional("plane", |plane| plane.word(&planes))?.or(known.plane),
        toughness: keys.optional("toughness", Value::positive)?.or(known.toughness),
        line: Some(keys.line).filter(|&line| line != NO_LINE),
    };
    Ok(())
}

fn add_crack(file: &mut PlateFile, keys: &Keys<'_>, log: &mut Log) -> Result<(), Remark> {
    note_keys_of_plates(keys, &["pressure", "friction"], log);
    let ends: [(_, &[End]); 4] =
        [("start", &[End::Start]), ("end", &[End::End]), ("none", &[]), ("both", &End::BOTH)];
    let growing = keys.optional("grow", |grow| grow.word(&ends))?.unwrap_or(&End::BOTH);
    let id = keys.optional("id", Value::name)?;
    let origin = |value: Value<'_>| Origin { line: value.line(), id };
    match (keys.get("points"), keys.get("arc")) {
        (Some(points), None) => {
            let vertex = |item: Value<'_>| {
                item.point().map(|[x, y]| Vertex { point: Point::new(x, y), line: item.line() })
            };
            let items = points.items("a list of points, [[x1, y1], [x2, y2]]")?;
            let vertices = items.into_iter().map(vertex).collect::<Result<_, _>>()?;
            file.add_polyline(vertices, origin(points), growing)
        }
        (None, Some(value)) => file.add(arc(value)?, vec![value.line()], origin(value), growing),
        (None, None) => Err(Remark::at(keys.line, "a crack needs the key \"points\" or \"arc\"")),
        (Some(_), Some(arc)) => {
            Err(arc.fault("a crack has either points or an arc; start another with [[crack]]"))
        }
    }?;
    let own = file.setup.keys_mut(file.setup.cracks.len() - 1);
    own.pressure = keys.optional("pressure", Value::number)?;
    own.friction = keys.optional("friction", Value::number)?;
    Ok(())
}

fn arc(value: Value<'_>) -> Result<Crack, Remark> {
    let keys = value.keys(ARC)?;
    let (center, radius) =
        (keys.required("center")?.point()?, keys.required("radius")?.positive()?);
    let (from, to) = (keys.required("from")?.number()?, keys.required("to")?.number()?);
    // In radians a full turn can round to just under 2π.
    if (to - from).abs() >= 360.0 {
        return Err(value.fault(InputError::ArcSweep { degrees: to - from }));
    }
    Crack::arc(center, radius, from.to_radians(), to.to_radians())
        .map_err(|error| value.fault(error))
}

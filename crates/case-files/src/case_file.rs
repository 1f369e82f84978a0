//! The TOML case file.

use crate::case::{CrackList, Vertex};
use crate::error::{Remark, quoted};
use crate::keys::{Keys, Lines, Schema, Value};
use crate::limits::{self, MAX_CASE_FILE_BYTES, MAX_CRACKS};
use crate::{Case, GrowthKeys, LawName, MaterialKeys, Origin};
use elastic_core::{Crack, End, InputError, Load, Material, Plane, Point};
use toml::de::DeTable;

const FILE: Schema = ("the top level of the file", &["load", "crack", "growth", "material"]);
const LOAD: Schema = ("[load]", &["sigma_x", "sigma_y", "sigma_xy", "pressure"]);
const CRACK: Schema = ("[[crack]]", &["points", "arc", "grow"]);
const ARC: Schema = ("arc = { … }", &["center", "radius", "from", "to"]);
const GROWTH: Schema = ("[growth]", &["length", "law", "exponent"]);
const MATERIAL: Schema = ("[material]", &["young", "poisson", "plane", "toughness"]);
const ALL: &[Schema] = &[LOAD, CRACK, ARC, GROWTH, MATERIAL];

/// Each key or list can cost the TOML parser over a kilobyte. 100,000 arcs have 0.9 million.
const MOST_MARKS: usize = 1_200_000;

pub(crate) fn parse(text: &str) -> Result<Case, Remark> {
    check_size(text)?;
    // Text that was copied from a web page has no-break spaces, and typeset quotes and signs.
    let text = text.replace('\u{a0}', " ").replace(['“', '”'], "\"").replace('−', "-");
    let lines = Lines::of(&text);
    let document = DeTable::parse(&text).map_err(|error| syntax_error(&text, &lines, &error))?;
    let file = Keys::checked(document.get_ref(), &lines, 1, FILE, ALL)?;

    let load = file.optional("load", load)?;
    let growth = file.optional("growth", growth)?.unwrap_or_default();
    let material = file.optional("material", material)?.unwrap_or_default();
    let cracks = file.optional("crack", |all| all.items("double brackets, [[crack]]"))?;
    let cracks = cracks.filter(|cracks| !cracks.is_empty()).ok_or_else(|| {
        Remark::at(1, "the file has no crack; add [[crack]] and points = [[x1, y1], [x2, y2]]")
    })?;
    let mut list = CrackList::default();
    for crack in cracks {
        add_crack(&mut list, &crack.keys(CRACK, ALL)?)?;
    }
    let case = list.finish()?;
    Ok(Case { load: load.unwrap_or(case.load), growth, material, ..case })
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
    let keys = value.keys(LOAD, ALL)?;
    let stress = |key| keys.optional(key, Value::number).map(Option::unwrap_or_default);
    let load = Load::new(stress("sigma_x")?, stress("sigma_y")?, stress("sigma_xy")?)
        .with_pressure(stress("pressure")?);
    load.check().map_err(|error| value.fault(error))?;
    Ok(load)
}

fn growth(value: Value<'_>) -> Result<GrowthKeys, Remark> {
    let keys = value.keys(GROWTH, ALL)?;
    let laws =
        [("equal", LawName::Equal), ("power", LawName::Power), ("critical", LawName::Critical)];
    Ok(GrowthKeys {
        length: keys.optional("length", Value::positive)?,
        law: keys.optional("law", |law| law.word(&laws))?,
        exponent: keys.optional("exponent", Value::positive)?,
        line: Some(keys.line),
    })
}

fn material(value: Value<'_>) -> Result<MaterialKeys, Remark> {
    let keys = value.keys(MATERIAL, ALL)?;
    let planes = [("stress", Plane::Stress), ("strain", Plane::Strain)];
    let poisson = |value: Value<'_>| {
        let ratio = value.number()?;
        Material::new(1.0, ratio, Plane::Stress).map(|_| ratio).map_err(|error| value.fault(error))
    };
    Ok(MaterialKeys {
        young: keys.optional("young", Value::positive)?,
        poisson: keys.optional("poisson", poisson)?,
        plane: keys.optional("plane", |plane| plane.word(&planes))?,
        toughness: keys.optional("toughness", Value::positive)?,
        line: Some(keys.line),
    })
}

fn add_crack(list: &mut CrackList, keys: &Keys<'_>) -> Result<(), Remark> {
    let ends: [(_, &[End]); 4] =
        [("start", &[End::Start]), ("end", &[End::End]), ("none", &[]), ("both", &End::BOTH)];
    let growing = keys.optional("grow", |grow| grow.word(&ends))?.unwrap_or(&End::BOTH);
    let origin = |value: Value<'_>| Origin { line: value.line(), id: None };
    match (keys.get("points"), keys.get("arc")) {
        (Some(points), None) => {
            let vertex = |item: Value<'_>| {
                item.point().map(|[x, y]| Vertex { point: Point::new(x, y), line: item.line() })
            };
            let items = points.items("a list of points, [[x1, y1], [x2, y2]]")?;
            let vertices = items.into_iter().map(vertex).collect::<Result<_, _>>()?;
            list.add_polyline(vertices, origin(points), growing)
        }
        (None, Some(value)) => list.add(arc(value)?, vec![value.line()], origin(value), growing),
        (None, None) => Err(Remark::at(keys.line, "a crack needs the key \"points\" or \"arc\"")),
        (Some(_), Some(arc)) => {
            Err(arc.fault("a crack has either points or an arc; start another with [[crack]]"))
        }
    }
}

fn arc(value: Value<'_>) -> Result<Crack, Remark> {
    let keys = value.keys(ARC, ALL)?;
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

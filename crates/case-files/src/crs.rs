//! What a map says of its coordinate reference system.

use serde_json::{Value, json};

/// What the coordinates of a map are, as far as its file tells.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Units {
    /// The file does not say, and its format has no rule. They are taken as lengths.
    #[default]
    Unsaid,
    /// GeoJSON with no `crs`: degrees by its standard, which many files ignore.
    DegreesByDefault,
    /// A code among those that EPSG gives mostly to longitude and latitude.
    DegreesByCode,
    Degrees,
    Lengths,
    /// Web Mercator, whose metres are true only on the equator.
    WebMercator,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Crs {
    pub(crate) units: Units,
    /// The `crs` member of a GeoJSON file in this system.
    pub(crate) member: Option<Value>,
}

/// Systems of longitude and latitude in common use, outside EPSG's block from 4000 to 4999:
/// NAD83(2011), JGD2011, RDN2008, GDA2020, POSGAR 2007 and ITRF2014.
const LATER_GEOGRAPHIC: [u32; 6] = [6318, 6668, 6706, 7844, 5340, 9000];
/// Web Mercator's code, and its older ones.
const WEB_MERCATOR: [u32; 4] = [3857, 3785, 102_100, 900_913];

impl Crs {
    pub(crate) const fn of(units: Units) -> Self {
        Self { units, member: None }
    }

    pub(crate) fn epsg(code: u32) -> Self {
        Self::named(&format!("urn:ogc:def:crs:EPSG::{code}"))
    }

    /// From a name such as `EPSG:3067`, or from the well-known text of a `.prj` file.
    pub(crate) fn named(name: &str) -> Self {
        Self::from_member(json!({"type": "name", "properties": {"name": name.trim()}}))
    }

    /// From the `crs` member of a GeoJSON file.
    pub(crate) fn from_member(member: Value) -> Self {
        let properties = &member["properties"];
        let name = match (member.as_str().or(properties["name"].as_str()), &properties["code"]) {
            (Some(name), _) => name.to_uppercase(),
            (None, code) => code.to_string().replace('"', ""),
        };
        Self { units: units_of(&name), member: Some(member) }
    }
}

fn units_of(name: &str) -> Units {
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let code = name.rsplit([':', '/']).next().and_then(|code| code.parse::<u32>().ok());
    match code {
        _ if has(&["WEB_MERCATOR", "PSEUDO-MERCATOR", "PSEUDO_MERCATOR"]) => Units::WebMercator,
        _ if has(&["PROJCS[", "PROJCRS[", "LOCAL_CS[", "ENGCRS["]) => Units::Lengths,
        _ if has(&["GEOGCS[", "GEOGCRS[", "CRS84", "CRS83", "CRS:84", "=LONGLAT"]) => {
            Units::Degrees
        }
        Some(4326) => Units::Degrees,
        Some(code) if WEB_MERCATOR.contains(&code) => Units::WebMercator,
        Some(code) if code / 1000 == 4 || LATER_GEOGRAPHIC.contains(&code) => Units::DegreesByCode,
        // A code that is not known here may be of either kind, and the coordinates may show which.
        _ => Units::Unsaid,
    }
}

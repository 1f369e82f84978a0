//! The case files, maps and traces that come with the library.

/// A bundled file: a standard specimen, or another case, map or trace of the manual.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Example {
    file_name: &'static str,
    summary: &'static str,
    text: &'static str,
}

macro_rules! examples {
    ($($file:literal: $summary:literal,)*) => {
        &[$(Example {
            file_name: $file,
            summary: $summary,
            text: include_str!(concat!("../cases/", $file)),
        }),*]
    };
}

impl Example {
    /// Every example.
    pub const ALL: &[Self] = examples! {
        "hook.toml": "an en-passant pair that repels, and then hooks",
        "echelon.toml": "four cracks en échelon",
        "pressurised.toml": "two hydraulic fractures that curve apart",
        "fatigue.toml": "a long and a short crack in fatigue",
        "wing-crack.toml": "wings from a crack that slips in compression",
        "t-crack.toml": "a pressurised crack that ends on a dry one (Phan et al. 2003)",
        "notched-square-shear.toml": "a notched square in shear (Miehe et al. 2010)",
        "notched-square-shear-rollers.toml": "the same, with u_y = 0 on its sides",
        "notched-square-tension.toml": "the same square in tension",
        "three-hole-beam.toml": "a beam with three holes (Ingraffea and Grigoriu 1990)",
        "three-hole-beam-deep.toml": "the same, with a deeper notch",
        "three-hole-beam-near.toml": "the same, with the notch nearer the holes",
        "plate-with-hole.toml": "a notched plate on pins (Ambati et al. 2015)",
        "two-holes.toml": "two edge cracks and two holes (Bouchard et al. 2003)",
        "gripped-pair.toml": "two edge cracks that enclose a lens (after Fender et al. 2010)",
        "compact-tension.toml": "the compact tension specimen (ASTM E399)",
        "three-point-bend.toml": "the bend specimen (ASTM E399)",
        "compact-three-holes.toml": "a compact specimen with three holes, in fatigue (Wagner 2018)",
        "compact-three-holes-measured.csv": "a trace, as CSV: the path that was measured in it",
        "map.csv": "a crack map, as CSV: nine separate cracks",
        "network.geojson": "a crack map, as GeoJSON: joints that cross and abut",
        "fixed-steps-16.csv": "a trace, as CSV: the hook by a plain method, in 16 steps",
        "fixed-steps-40.csv": "the same in 40 steps",
        "fixed-steps-100.csv": "the same in 100 steps",
    };

    /// The example with this name, or with this file name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|example| [example.name(), example.file_name].contains(&name))
    }

    /// Its name, such as `three-hole-beam`.
    pub fn name(&self) -> &'static str {
        self.file_name.split_once('.').map_or(self.file_name, |(name, _)| name)
    }

    /// Its name, with the extension of its format.
    pub fn file_name(&self) -> &'static str {
        self.file_name
    }

    /// What it is, in a few words.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The file itself. That of a published problem cites its source.
    pub fn text(&self) -> &'static str {
        self.text
    }
}

//! Labels, with subscripts and superscripts, and their widths in the bundled font.

use std::sync::LazyLock;

/// A label. A string converts to one in which `_{…}` is a subscript and `^{…}` a superscript, as
/// in `"K_{I} / x^{3/2}"`. Text from a user goes through [`Text::plain`].
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Text {
    pub(crate) runs: Vec<(Level, String)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Level {
    Base,
    Sub,
    Super,
}

impl Level {
    /// The size of the letters and the drop of their baseline, both per unit of font size.
    pub(crate) fn size_and_drop(self) -> (f64, f64) {
        match self {
            Self::Base => (1.0, 0.0),
            Self::Sub => (0.75, 0.22),
            Self::Super => (0.75, -0.38),
        }
    }
}

pub(crate) fn font() -> &'static [u8] {
    dejavu::sans::regular()
}

static FACE: LazyLock<Option<ttf_parser::Face>> =
    LazyLock::new(|| ttf_parser::Face::parse(font(), 0).ok());

/// The advance of a letter per unit of font size. One that the font lacks is taken as square.
fn advance(letter: char) -> f64 {
    let known = FACE.as_ref().and_then(|face| {
        let units = face.glyph_hor_advance(face.glyph_index(letter)?)?;
        Some(f64::from(units) / f64::from(face.units_per_em()))
    });
    known.unwrap_or(1.0)
}

impl Text {
    /// Exactly these characters, with no markup. Those that XML forbids become U+FFFD.
    pub fn plain(text: &str) -> Self {
        let mut plain = Self::default();
        plain.push(Level::Base, text);
        plain
    }

    fn push(&mut self, level: Level, text: &str) {
        let forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        if !text.is_empty() {
            self.runs.push((level, text.replace(forbidden, "\u{fffd}")));
        }
    }

    pub(crate) fn followed_by(mut self, other: Self) -> Self {
        self.runs.extend(other.runs);
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub(crate) fn width(&self, size: f64) -> f64 {
        let run = |(level, text): &(Level, String)| {
            level.size_and_drop().0 * text.chars().map(advance).sum::<f64>()
        };
        size * self.runs.iter().map(run).sum::<f64>()
    }

    /// The font size, at most `size`, at which the text is no wider than `room`.
    pub(crate) fn size_to_fit(&self, size: f64, room: f64) -> f64 {
        size.min(room / self.width(1.0).max(1.0))
    }

    /// The text with its start replaced by an ellipsis, if it is wider than `room`. The end is
    /// kept because that is where file names differ.
    pub(crate) fn shortened(&self, size: f64, room: f64) -> Self {
        if self.width(size) <= room {
            return self.clone();
        }
        let mut left = room / size - advance('…');
        let mut runs = Vec::new();
        for (level, text) in self.runs.iter().rev() {
            let fits = |c: &char| {
                left -= level.size_and_drop().0 * advance(*c);
                left >= 0.0
            };
            let kept: Vec<char> = text.chars().rev().take_while(fits).collect();
            runs.push((*level, kept.into_iter().rev().collect()));
        }
        runs.push((Level::Base, "…".into()));
        runs.reverse();
        Self { runs }
    }
}

impl From<&str> for Text {
    fn from(mut rest: &str) -> Self {
        let mut text = Self::default();
        while let Some(open) = [rest.find("_{"), rest.find("^{")].into_iter().flatten().min()
            && let Some(length) = rest[open..].find('}')
        {
            let level = if rest[open..].starts_with('_') { Level::Sub } else { Level::Super };
            text.push(Level::Base, &rest[..open]);
            text.push(level, &rest[open + 2..open + length]);
            rest = &rest[open + length + 1..];
        }
        text.push(Level::Base, rest);
        text
    }
}

impl From<String> for Text {
    fn from(markup: String) -> Self {
        markup.as_str().into()
    }
}

//! TOML values that know their key and their line.

use crate::error::{Remark, quoted};
use elastic_core::InputError;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A table's heading and its keys.
pub(crate) type Schema = (&'static str, &'static [&'static str]);

/// The offset at which each line of a text starts.
pub(crate) struct Lines(Vec<usize>);

impl Lines {
    pub(crate) fn of(text: &str) -> Self {
        Self(std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect())
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub(crate) fn at(&self, offset: usize) -> usize {
        self.0.partition_point(|&start| start <= offset)
    }
}

/// A table in which every key is known.
pub(crate) struct Keys<'a> {
    table: &'a DeTable<'a>,
    lines: &'a Lines,
    pub(crate) line: usize,
}

impl<'a> Keys<'a> {
    /// Refuses the first key that `schema` lacks. `all` tells where a misplaced key belongs.
    pub(crate) fn checked(
        table: &'a DeTable<'a>,
        lines: &'a Lines,
        line: usize,
        (heading, known): Schema,
        all: &[Schema],
    ) -> Result<Self, Remark> {
        let unknown = table.keys().filter(|key| !known.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else {
            return Ok(Self { table, lines, line });
        };
        let name: &str = key.get_ref();
        let advice = match all.iter().find(|(_, keys)| keys.contains(&name)) {
            Some((home, _)) => format!("it belongs in {home}."),
            None => format!("did you mean \"{}\"?", nearest(name, known.iter().copied())),
        };
        let (name, known) = (quoted(name), known.join(", "));
        let cause = format!("unknown key {name} in {heading}; {advice} The keys here are {known}");
        Err(Remark::at(lines.at(key.span().start), cause))
    }

    pub(crate) fn get(&self, key: &'static str) -> Option<Value<'a>> {
        self.table.get(key).map(|value| Value { key, value, lines: self.lines })
    }

    /// The value of a key that may be left out, as `read` takes it.
    pub(crate) fn optional<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(Value<'a>) -> Result<T, Remark>,
    ) -> Result<Option<T>, Remark> {
        self.get(key).map(read).transpose()
    }

    pub(crate) fn required(&self, key: &'static str) -> Result<Value<'a>, Remark> {
        self.get(key).ok_or_else(|| Remark::at(self.line, format!("the key \"{key}\" is missing")))
    }
}

/// The value of a key, or an item of that value.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    key: &'static str,
    value: &'a Spanned<DeValue<'a>>,
    lines: &'a Lines,
}

impl<'a> Value<'a> {
    pub(crate) fn line(self) -> usize {
        self.lines.at(self.value.span().start)
    }

    pub(crate) fn fault(self, cause: impl ToString) -> Remark {
        Remark::at(self.line(), cause)
    }

    fn expected(self, wanted: &str) -> Remark {
        let found = match self.value.get_ref() {
            DeValue::String(text) => format!("the text {}", quoted(text)),
            DeValue::Array(items) => format!("a list of {}", items.len()),
            DeValue::Integer(_) | DeValue::Float(_) => "a number".to_owned(),
            other => format!("a {}", other.type_str()),
        };
        self.fault(format!("{} needs {wanted}, but has {found}", self.key))
    }

    pub(crate) fn number(self) -> Result<f64, Remark> {
        let number = match self.value.get_ref() {
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::Integer(whole) => {
                i128::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64)
            }
            _ => return Err(self.expected("a number")),
        };
        InputError::finite(self.key, number.unwrap_or(f64::NAN)).map_err(|error| self.fault(error))
    }

    pub(crate) fn positive(self) -> Result<f64, Remark> {
        InputError::positive(self.key, self.number()?).map_err(|error| self.fault(error))
    }

    pub(crate) fn point(self) -> Result<[f64; 2], Remark> {
        const WANTED: &str = "each point as two numbers, [x, y]";
        match self.items(WANTED)?[..] {
            [x, y] => Ok([x.number()?, y.number()?]),
            _ => Err(self.expected(WANTED)),
        }
    }

    /// The items of a list. `wanted` describes it for the message.
    pub(crate) fn items(self, wanted: &str) -> Result<Vec<Self>, Remark> {
        let items = self.value.get_ref().as_array().ok_or_else(|| self.expected(wanted))?;
        Ok(items.iter().map(|value| Self { value, ..self }).collect())
    }

    /// The meaning of one of a few words, in any letter case.
    pub(crate) fn word<T: Copy>(self, choices: &[(&'static str, T)]) -> Result<T, Remark> {
        let words = || choices.iter().map(|(word, _)| *word);
        let wanted = || format!("one of {}", words().map(quoted).collect::<Vec<_>>().join(", "));
        let text = self.value.get_ref().as_str().ok_or_else(|| self.expected(&wanted()))?;
        let choice = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(text.trim()));
        choice.map(|(_, meaning)| *meaning).ok_or_else(|| {
            let (key, near) = (self.key, nearest(text, words()));
            self.fault(format!(
                "{key} is {}, not {}; did you mean \"{near}\"?",
                quoted(text),
                wanted()
            ))
        })
    }

    pub(crate) fn keys(self, schema: Schema, all: &[Schema]) -> Result<Keys<'a>, Remark> {
        let table = self.value.get_ref().as_table();
        let table = table.ok_or_else(|| self.expected(&format!("a table, as in {}", schema.0)))?;
        Keys::checked(table, self.lines, self.line(), schema, all)
    }
}

fn nearest(typed: &str, known: impl Iterator<Item = &'static str>) -> &'static str {
    const COMPARED: usize = 40;
    let typed = typed.chars().take(COMPARED).collect::<String>().to_lowercase();
    // Tensor notation is one edit from two keys, and means only one of them.
    let typed = typed.replace("xx", "x").replace("yy", "y").replace("yx", "xy");
    let typed = match typed.as_str() {
        "e" => "young",
        "nu" => "poisson",
        "kic" | "k_ic" | "kc" | "k_c" => "toughness",
        other => other,
    };
    let likeness =
        |key| strsim::jaro_winkler(typed, key) + strsim::normalized_damerau_levenshtein(typed, key);
    known.max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

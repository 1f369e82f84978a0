//! The values of a case file, which know their key and their line.
//!
//! They come from TOML text, or from JSON that is already in memory and so has no lines.

use super::schema::{ALL, Schema};
use crate::error::{NO_LINE, Remark, quoted};
use crate::text::Lines;
use elastic_core::InputError;
use serde_json::Value as Json;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

#[derive(Clone, Copy)]
enum Source<'a> {
    Toml(&'a Spanned<DeValue<'a>>, &'a Lines),
    Json(&'a Json),
}

/// A key as it was typed, with its line and its value.
type Member<'a> = (&'a str, usize, Source<'a>);

/// A table in which every key is known.
pub(super) struct Keys<'a> {
    members: Vec<Member<'a>>,
    pub(super) line: usize,
}

impl<'a> Keys<'a> {
    /// The top level of a TOML document.
    pub(super) fn of_toml(
        table: &'a DeTable<'a>,
        lines: &'a Lines,
        schema: Schema,
    ) -> Result<Self, Remark> {
        Self::checked(toml_members(table, lines), 1, schema)
    }

    /// A JSON object. A key whose value is `null` counts as left out.
    pub(super) fn of_json(json: &'a Json, schema: Schema) -> Result<Self, Remark> {
        Value { key: "a case", source: Source::Json(json) }.keys(schema)
    }

    /// Refuses the first key that `schema` lacks. If it belongs to another table, that is named.
    fn checked(
        members: Vec<Member<'a>>,
        line: usize,
        (heading, known): Schema,
    ) -> Result<Self, Remark> {
        let unknown = members.iter().filter(|(name, ..)| !known.contains(name));
        let Some(&(name, line, _)) = unknown.min_by_key(|(_, line, _)| *line) else {
            return Ok(Self { members, line });
        };
        let advice = match ALL.iter().find(|(_, keys)| keys.contains(&name)) {
            Some((home, _)) => format!("it belongs in {home}."),
            None => format!("did you mean \"{}\"?", nearest(name, known.iter().copied())),
        };
        let (name, known) = (quoted(name), known.join(", "));
        let cause = format!("unknown key {name} in {heading}; {advice} The keys here are {known}");
        Err(Remark::at(line, cause))
    }

    pub(super) fn get(&self, key: &'static str) -> Option<Value<'a>> {
        let member = self.members.iter().find(|(name, ..)| *name == key);
        member.map(|&(_, _, source)| Value { key, source })
    }

    /// The value of a key that may be left out, as `read` takes it.
    pub(super) fn optional<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(Value<'a>) -> Result<T, Remark>,
    ) -> Result<Option<T>, Remark> {
        self.get(key).map(read).transpose()
    }

    pub(super) fn required(&self, key: &'static str) -> Result<Value<'a>, Remark> {
        self.get(key).ok_or_else(|| Remark::at(self.line, format!("the key \"{key}\" is missing")))
    }

    /// Reads each table under `key`, which is written in double brackets. There may be none. Where
    /// no line can locate a fault, the table's number does.
    pub(super) fn each_table(
        &self,
        key: &'static str,
        schema: Schema,
        mut read: impl FnMut(&Self) -> Result<(), Remark>,
    ) -> Result<(), Remark> {
        let tables = self.optional(key, |all| all.items(&format!("double brackets, [[{key}]]")))?;
        for (number, table) in tables.into_iter().flatten().enumerate() {
            table.keys(schema).and_then(|keys| read(&keys)).map_err(|fault| {
                match table.line() {
                    NO_LINE => fault.within(&format!("{key} {number}")),
                    _ => fault,
                }
            })?;
        }
        Ok(())
    }
}

fn toml_members<'a>(table: &'a DeTable<'a>, lines: &'a Lines) -> Vec<Member<'a>> {
    let members = table.iter().map(|(key, value)| {
        (key.get_ref().as_ref(), lines.at(key.span().start), Source::Toml(value, lines))
    });
    members.collect()
}

/// The value of a key, or an item of that value.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) key: &'static str,
    source: Source<'a>,
}

impl<'a> Value<'a> {
    pub(super) fn line(self) -> usize {
        match self.source {
            Source::Toml(value, lines) => lines.at(value.span().start),
            Source::Json(_) => NO_LINE,
        }
    }

    pub(super) fn fault(self, cause: impl ToString) -> Remark {
        Remark::at(self.line(), cause)
    }

    fn as_number(self) -> Option<f64> {
        match self.source {
            Source::Json(json) => json.as_f64(),
            Source::Toml(value, _) => match value.get_ref() {
                DeValue::Float(float) => Some(float.as_str().parse().unwrap_or(f64::NAN)),
                DeValue::Integer(whole) => {
                    let whole = i128::from_str_radix(whole.as_str(), whole.radix());
                    Some(whole.map_or(f64::NAN, |whole| whole as f64))
                }
                _ => None,
            },
        }
    }

    fn as_text(self) -> Option<&'a str> {
        match self.source {
            Source::Toml(value, _) => value.get_ref().as_str(),
            Source::Json(json) => json.as_str(),
        }
    }

    fn as_list(self) -> Option<Vec<Self>> {
        let item = |source| Self { source, ..self };
        Some(match self.source {
            Source::Toml(value, lines) => {
                value.get_ref().as_array()?.iter().map(|v| item(Source::Toml(v, lines))).collect()
            }
            Source::Json(json) => json.as_array()?.iter().map(|v| item(Source::Json(v))).collect(),
        })
    }

    fn as_table(self) -> Option<Vec<Member<'a>>> {
        Some(match self.source {
            Source::Toml(value, lines) => toml_members(value.get_ref().as_table()?, lines),
            Source::Json(json) => {
                let given = json.as_object()?.iter().filter(|(_, value)| !value.is_null());
                given.map(|(key, value)| (key.as_str(), NO_LINE, Source::Json(value))).collect()
            }
        })
    }

    pub(super) fn expected(self, wanted: &str) -> Remark {
        let found = match (self.as_text(), self.as_list(), self.source) {
            (Some(text), ..) => format!("the text {}", quoted(text)),
            (_, Some(items), _) => format!("a list of {}", items.len()),
            _ if self.as_number().is_some() => "a number".to_owned(),
            (.., Source::Toml(value, _)) => format!("a {}", value.get_ref().type_str()),
            (.., Source::Json(Json::Object(_))) => "a table".to_owned(),
            (.., Source::Json(other)) => other.to_string(),
        };
        self.fault(format!("{} needs {wanted}, but has {found}", self.key))
    }

    pub(super) fn number(self) -> Result<f64, Remark> {
        let number = self.as_number().ok_or_else(|| self.expected("a number"))?;
        InputError::finite(self.key, number).map_err(|error| self.fault(error))
    }

    pub(super) fn positive(self) -> Result<f64, Remark> {
        InputError::positive(self.key, self.number()?).map_err(|error| self.fault(error))
    }

    /// A list of exactly `N` numbers. `wanted` describes it for the message.
    pub(super) fn numbers<const N: usize>(self, wanted: &str) -> Result<[f64; N], Remark> {
        let items: [Self; N] = self.items(wanted)?.try_into().map_err(|_| self.expected(wanted))?;
        let mut numbers = [0.0; N];
        for (number, item) in numbers.iter_mut().zip(items) {
            *number = item.number()?;
        }
        Ok(numbers)
    }

    pub(super) fn point(self) -> Result<[f64; 2], Remark> {
        self.numbers("each point as two numbers, [x, y]")
    }

    pub(super) fn vector(self) -> Result<[f64; 2], Remark> {
        self.numbers("two numbers, its components along x and y")
    }

    /// Text, or a number as text.
    pub(super) fn name(self) -> Result<String, Remark> {
        let number = || self.as_number().map(|number| number.to_string());
        self.as_text().map(str::to_owned).or_else(number).ok_or_else(|| self.expected("text"))
    }

    /// The items of a list. `wanted` describes it for the message.
    pub(super) fn items(self, wanted: &str) -> Result<Vec<Self>, Remark> {
        self.as_list().ok_or_else(|| self.expected(wanted))
    }

    /// The meaning of one of a few words, in any letter case.
    pub(super) fn word<T: Copy>(self, choices: &[(&'static str, T)]) -> Result<T, Remark> {
        let words = || choices.iter().map(|(word, _)| *word);
        let wanted = || format!("one of {}", words().map(quoted).collect::<Vec<_>>().join(", "));
        let text = self.as_text().ok_or_else(|| self.expected(&wanted()))?;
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

    pub(super) fn keys(self, schema: Schema) -> Result<Keys<'a>, Remark> {
        let wanted = || self.expected(&format!("a table, as in {}", schema.0));
        Keys::checked(self.as_table().ok_or_else(wanted)?, self.line(), schema)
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
        "mu" => "friction",
        other => other,
    };
    let likeness =
        |key| strsim::jaro_winkler(typed, key) + strsim::normalized_damerau_levenshtein(typed, key);
    known.max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

//! What a session or a script puts around a polynomial: comments, prompts and terminators.

use super::pieces::{is_digits, unquoted};
use crate::expression::{digits, is_reserved, names};

/// The prompts of Python, MATLAB, Julia, Sage, PARI, Mathematica, IPython and Maxima, with `N`
/// for a number. A space stands for any number of them.
const PROMPTS: [&str; 14] = [
    ">>>", ">>", "julia>", "sage:", "gp >", "%N =", "%N :", "Out[N] =", "Out[N] :", "In[N] :=",
    "In [N]:", "(%oN)", "(%iN)", "(%tN)",
];

/// The words of the line, if it is a comment.
pub(crate) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_ascii();
    let block = |(open, close)| {
        line.strip_prefix(open)?.strip_suffix(close).filter(|words: &&str| !words.contains(close))
    };
    if let Some(words) = [("/*", "*/"), ("(*", "*)")].into_iter().find_map(block) {
        return Some(words.trim_ascii());
    } else if let Some(words) =
        ["//", "\\\\", "!"].into_iter().find_map(|mark| line.strip_prefix(mark))
    {
        // These marks are operators only after an operand, or between the lines of LaTeX.
        let goes_on = line.starts_with('\\')
            && ["+ ", "- ", "= ", "&"].iter().any(|sign| words.trim_ascii().starts_with(sign));
        return (!goes_on).then(|| words.trim_ascii());
    } else if let Some(words) = line.strip_prefix("-- ") {
        return names(words)
            .any(|word| word.len() > 2 && !is_reserved(word))
            .then_some(words)
            .filter(|words| !words.contains(['^', '*']));
    }
    let words = ["#", "%"].into_iter().find_map(|mark| line.strip_prefix(mark))?;
    // A spreadsheet's #N/A, #Value! and ##### stand for values, and Maxima's %pi is one.
    let is_glued = line.starts_with('#')
        && words.starts_with(char::is_alphabetic)
        && words.contains(char::is_lowercase)
        && !words.split([',', ';', '\t']).next().is_some_and(|cell| cell.ends_with(['!', '?']));
    let spaced = words.trim_start_matches(['#', '%']).starts_with(' ');
    (words.is_empty() || spaced || is_glued).then(|| words.trim_ascii())
}

/// The line without a comment at its end.
pub(crate) fn uncommented(line: &str) -> &str {
    if !line.bytes().any(|byte| matches!(byte, b'#' | b'%' | b'/')) {
        return line.trim_ascii();
    }
    // Only after a semicolon are `%` and `//` surely not operators.
    let starts = [" # ", "\t# ", "; % ", "; // "].into_iter().filter_map(|mark| line.find(mark));
    // In Mathematica's `Root[#^3 + # + 1 &, 1]`, the mark is a variable.
    let is_outside = |&start: &usize| {
        let (before, after) = line.split_at(start);
        before.matches('"').count().is_multiple_of(2)
            && !(before.contains("Root[") && after.contains('&'))
    };
    let start = starts.filter(is_outside).min();
    line[..start.unwrap_or(line.len())].trim_ascii()
}

/// The last comment above the text, and the text without comments around it, a prompt, quotes, or
/// a final `;`, `:` or Maxima's `$`.
pub(crate) fn strip(mut text: &str) -> (Option<&str>, &str) {
    let mut above = None;
    while let Some((line, rest)) = text.split_once('\n')
        && let Some(words) = comment(line)
    {
        (above, text) = (Some(words), rest.trim_ascii_start());
    }
    while let Some((rest, _)) = text.rsplit_once('\n').filter(|(_, line)| comment(line).is_some()) {
        text = rest.trim_ascii_end();
    }
    if !text.contains('\n') {
        text = uncommented(text);
    }
    text = PROMPTS.iter().find_map(|prompt| after_prompt(text, prompt)).unwrap_or(text);
    // Julia heads a column with `3-element Vector{Int64}:`.
    let typed = after_prompt(text, "N-element").and_then(|rest| rest.split_once(":\n"));
    text = typed.filter(|(kind, _)| !kind.contains('\n')).map_or(text, |(_, column)| column);
    let ends_maxima = text.matches('$').count() == 1 && !text.ends_with(" $");
    let is_terminator = |c| matches!(c, ';' | ':') || c == '$' && ends_maxima;
    (above, unquoted(text.strip_suffix(is_terminator).unwrap_or(text).trim_ascii()))
}

fn after_prompt<'a>(text: &'a str, prompt: &str) -> Option<&'a str> {
    prompt.chars().try_fold(text, |text, expected| match expected {
        ' ' => Some(text.trim_ascii_start()),
        'N' => Some(digits(text)).filter(|(number, _)| is_digits(number)).map(|(_, rest)| rest),
        _ => text.strip_prefix(expected),
    })
}

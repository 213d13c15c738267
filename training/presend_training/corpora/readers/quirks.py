"""Rules for formatting that several sets share, and that a person would not have typed."""

from presend_training.corpora.rules import rule

UNTOKENISE = (
    rule(r" (n['’]t)\b", r"\1"),
    rule(r" ?['’] ?(s|t|m|d|ll|re|ve|all)\b", r"'\1"),
    rule(r" +([.,!?;%]|[:)](?![()]))", r"\1"),
    rule(r"([($#]) (?=\w)", r"\1"),
    rule(r"(?<=\w) ([-/]) (?=\w)", r"\1"),
    rule(r'" ([^"]*?) "', r'"\1"', needs='"'),
)

# The common rules know only "RT" in capitals, since "rt" inside a message may be a word.
LOWERCASE_RETWEET = rule(r"^\s*rt\b\s*(?:@\w+)?\s*:?|\brt @\w+:?", " ", needs="rt")

REDDIT = (
    rule(r"\[(?:deleted|removed)\]", " ", needs="["),
    rule(r"(?s)\A.*\bI am a bot, and this action.*", "", needs="I am a bot"),
    rule(r"\[([^\[\]]*)\]\((?:http|/)[^()]*\)", r"\1", needs="]("),
    rule(r"(?<![\w*])(\*{1,3})(?=\w)([^*\n]+)\1(?![\w*])", r"\2", needs="*"),
    rule(r"(?m)^[ \t]*(?:(?:>|&gt;)+|#+(?= ))", ""),
)

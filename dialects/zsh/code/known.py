"""The constructs of zsh's own that are known to keep their meaning."""

from dialects.code.rules.table import Row, Table

KNOWN: Table = {
    "Expansions": (
        Row("the operator `{}` on text", "::= :# //# //%"),
        Row("the operator `{}` on a list", ":#"),
        Row("the sign `{}` on text", "+ = ~"),
        Row("the flag `({})` on text", "% @ C D L M P S U e f j l m o O p q r s u"),
        Row("the flag `({})` on a list", "% @ C F L M O U a j k l o p r u v"),
        Row("the flag `(M)` with `{}` on text", ":# # ## % %%"),
        Row("the flag `(M)` with `{}` on a list", ":#"),
        Row("the flag `(S)` with `{}` on text", "/ //"),
        Row("the modifier `:{}`", "a A e gs h l P q r s t u"),
    ),
    "Arrays": (
        Row("a range of elements"),
        Row("characters by their index"),
        Row("an assignment to {}", "characters"),
        Row("the subscript flag `({})`", "e f i I r R s w"),
        Row("the attribute `-{}`", "h H"),
    ),
    "Words": (Row("a computed range in braces"), Row("the qualifier `({})`", "N . / D")),
    "Arithmetic": (Row("`{}` in arithmetic", "#"),),
    "Builtins": (
        Row("`print -{}`", "n r R l f u v P D"),
        Row("`read -{}`", "A"),
        Row("`strftime -{}`", "s"),
        Row("`set {}`", "-A"),
        Row("`emulate {}`", "zsh -L -R"),
        Row("the option `{}`", "extendedglob localoptions localtraps multibyte nullglob typesetsilent unset"),
        Row("the option `{}`", "noksharrays nonomatch noshwordsplit nowarncreateglobal noxtrace"),
        Row("the option `{}`", "promptsubst nopromptsubst promptpercent nopromptbang"),
    ),
}

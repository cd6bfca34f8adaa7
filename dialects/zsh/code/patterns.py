"""zsh's patterns, with and without EXTENDED_GLOB."""

from dialects.code.evaluating.patterns import PatternReader, Piece, Unsupported


class Patterns(PatternReader):
    group_opener = r"\("

    def extend(self, pieces: list[Piece], inside: bool) -> None:
        start = self.at
        if self.skip(r"\(#[bm]\)"):
            return
        if self.extended and pieces and (repeat := self.skip("##?")):
            pieces.append(Piece("group", "*+"[len(repeat) - 1], choices=((pieces.pop(),),)))
        elif self.extended and self.skip(r"\^"):
            pieces.append(Piece("group", "!", choices=(self.sequence(inside),)))
        elif self.skip(r"\(#|<\d+-\d*>|<-\d+>") or (self.extended and start and self.skip("~(?=.)")):
            raise Unsupported(f"the pattern form {self.text[start : self.at]}")
        elif self.skip("<->"):
            pieces.append(Piece("group", "+", choices=((Piece("set", "[0-9]"),),)))
        else:
            super().extend(pieces, inside)

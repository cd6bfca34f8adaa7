"""The old name of `RcCode`."""

from dialects.standing_in.rc_code import RcCode

Program = RcCode

"""`ptrans verify`: an original and its translation, side by side in the real shells."""

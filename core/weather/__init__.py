"""Cloud motion from vertical profiles of humidity and wind (Lave and Kleissl 2013)."""

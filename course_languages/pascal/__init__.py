"""The front end of SimplePascal and PASC600; `dialects.py` has their differences."""

"""The one door for input: what other libraries call an integer, a rational, a list or a matrix.

No such library is imported here. An object is known by the library that its class comes from, and
then asked in that library's own words.
"""

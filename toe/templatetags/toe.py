from django import template

from toe.market import words
from toe.market.quantities import format_decimal, format_signed
from toe.market.time import format_clock

register = template.Library()

register.filter("label", words.label)
register.filter("clock", format_clock)
register.filter("number", format_decimal)
register.filter("signed", format_signed)

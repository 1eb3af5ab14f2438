"""The rules, as plain functions over a Rulebook: no Django, clock or I/O.

Moments are aware datetimes in UTC. A `known_at` of NEVER means everything on record.
"""

"""The intermediate representation that every language is lowered to: typed, in SSA form.

A front end keeps its variables in memory (`Data` or a `Slot`) and builds no phis; the optimiser
promotes them. An address is an `i32`. The text form is internal and may change in any release.
"""

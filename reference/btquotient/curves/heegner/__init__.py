"""Heegner points on elliptic curves, from CM points of a Shimura curve that maps onto them."""

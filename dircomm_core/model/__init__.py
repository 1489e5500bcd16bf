"""Networks, communities and harvests: the values that every other package works on."""

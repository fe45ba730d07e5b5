"""Compiled parts that both kinds of search use: arrays, the trail, domains and relations."""

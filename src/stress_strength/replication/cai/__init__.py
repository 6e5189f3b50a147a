"""Cai, Yang and Zhang (2023): its simulations, its analysis of Shasta, its tables and figures."""

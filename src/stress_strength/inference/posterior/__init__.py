"""Bayes: a posterior for any model and sample that have a likelihood.

`links` maps each parameter to the whole line, `roles` finds what it does in its family, and `moves`
straightens the posterior for the sampler. `priors` holds the user's and `defaults` supplies the
rest. `target` joins these to the likelihood and samples it, and `draws` summarises the result.
"""

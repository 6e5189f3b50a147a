# How often the posterior's intervals hold R under the default prior, when the truth is fixed.
# `make validate` runs this file with the level and the count of config/default.yaml. Nothing was
# chosen on samples from this seed.

seed: 2312
replications: 500
level: 0.95
draws: 500
method: bayes
intervals: [default, equal-tailed]

studies:
  Weibull, fixed load:
    model: known-stress
    strength: weibull:shape=10,scale=500
    stress: 315.6
    n: [5, 20]
  gamma, fixed load:
    model: known-stress
    strength: gamma:shape=50,scale=10
    stress: 350
    n: 10
  lognormal, Type II:
    model: unpaired
    strength: lognormal:mu=6.2,sigma=0.1
    stress: lognormal:mu=5.9,sigma=0.1
    n: 20
    censoring: { strength: { failures: 10 } }
  Weibull pairs:
    model: pair
    strength: weibull:shape=10,scale=500
    stress: weibull:shape=6,scale=380
    copula: clayton:theta=1
    n: 20
  modified Weibull pairs:
    model: pair
    strength: modified-weibull:a=0.75,b=1.5,lambda=0.6
    stress: modified-weibull:a=1.2,b=0.5,lambda=0.9
    copula: clayton:theta=2
    n: 30
  minima like Shasta's:
    model: system
    first: weibull:a=8.07,b=4.81
    second: weibull:a=10.04,b=4.81
    stress: weibull:a=6.95,b=4.81
    copula: clayton:theta=3.53
    s: 2
    k: 5
    n: 6
    minima_only: true

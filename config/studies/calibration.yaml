# Simulation-based calibration of the posterior. `make validate` runs this file in a way of its own:
# each replication draws its truth from the priors, so the values that are stated for the parameters
# give only the form of the data. Nothing was chosen on samples from this seed.

seed: 2312
replications: 500
level: 0.95
draws: 500
method: bayes
families: [amh.py]

studies:
  pair:
    model: pair
    strength: weibull:shape=3,scale=2
    stress: weibull:shape=3,scale=1
    copula: clayton:theta=2
    n: 20
    prior:
      shape: gamma:shape=6,scale=0.5
      strength.scale: lognormal:mu=0.7,sigma=0.4
      stress.scale: lognormal:mu=0,sigma=0.4
      theta: gamma:shape=2,scale=1
  censored sample:
    model: known-stress
    strength: modified-weibull:a=1,b=1.5,lambda=0.5
    stress: 0.3
    n: 20
    censoring: { strength: { failures: 12, withdraw: evenly } }
    prior:
      a: gamma:shape=3,scale=0.3
      b: gamma:shape=4,scale=0.4
      lambda: exponential:scale=0.5
  minima:
    model: system
    first: weibull:a=7,b=4
    second: weibull:a=7,b=4
    stress: weibull:a=7,b=4
    copula: clayton:theta=4
    s: 2
    k: 5
    n: 6
    minima_only: true
    prior:
      lambda1: gamma:shape=2,scale=4
      lambda2: gamma:shape=2,scale=4
      lambda3: gamma:shape=2,scale=4
      alpha: gamma:shape=4,scale=1
      theta: gamma:shape=2,scale=2
  user's copula:
    model: pair
    strength: normal:mu=500,sigma=40
    stress: normal:mu=400,sigma=40
    copula: amh:theta=0.5
    n: 20
    prior:
      strength.mu: normal:mu=500,sigma=30
      stress.mu: normal:mu=400,sigma=30
      sigma: lognormal:mu=3.7,sigma=0.4
      theta: scipy:uniform:loc=-1,scale=2

# How often the one-sided lower bound holds R, and how low it is. `make validate` runs this file with
# the level and the count of config/default.yaml; `analyse` gets half as many samples. A study is named
# "FORM: DESIGN". No method or constant was chosen on samples from this seed.

seed: 1224
replications: 2000
level: 0.95
two_sided: false

studies:
  # The true model is named.
  "fixed load: Weibull":
    model: known-stress
    strength: weibull:shape=10,scale=500
    stress: 250.6
    n: [5, 10]
    derived: [strength.B10]
  "fixed load: Weibull, rare failures":
    model: known-stress
    strength: weibull:shape=10,scale=500
    stress: 199.1
    n: 30
  "fixed load: lognormal":
    model: known-stress
    strength: lognormal:mu=6.2,sigma=0.1
    stress: 361.8
    n: [5, 10]
    derived: [strength.B10]
  "fixed load: lognormal, rare failures":
    model: known-stress
    strength: lognormal:mu=6.2,sigma=0.1
    stress: 339.7
    n: 30
  "fixed load: gamma":
    model: known-stress
    strength: gamma:shape=50,scale=10
    stress: 309.6
    n: [5, 10]
    derived: [strength.B10]
  "fixed load: gamma, rare failures":
    model: known-stress
    strength: gamma:shape=50,scale=10
    stress: 278.6
    n: 30
  "fixed load: normal":
    model: known-stress
    strength: normal:mu=500,sigma=40
    stress: 376.4
    n: [5, 10]
    derived: [strength.B10]
  "fixed load: normal, rare failures":
    model: known-stress
    strength: normal:mu=500,sigma=40
    stress: 351.2
    n: 30
  "fixed load: log-logistic":
    model: known-stress
    strength: log-logistic:shape=18,scale=500
    stress: 340.7
    n: [5, 10]
    derived: [strength.B10]
  "fixed load: log-logistic, rare failures":
    model: known-stress
    strength: log-logistic:shape=18,scale=500
    stress: 299.7
    n: 30
  "fixed load: extreme value":
    model: known-stress
    strength: largest-extreme-value:location=480,scale=35
    stress: 412.4
    n: [5, 10]
    derived: [strength.B10]
  "fixed load: extreme value, rare failures":
    model: known-stress
    strength: largest-extreme-value:location=480,scale=35
    stress: 402.3
    n: 30
  "fixed load: gamma, many failures":
    model: known-stress
    strength: gamma:shape=50,scale=10
    stress: 411.8
    n: [5, 30]
  "Type II: Weibull":
    model: known-stress
    strength: weibull:shape=10,scale=500
    stress: 250.6
    n: 30
    censoring: { strength: { failures: [5, 10] } }
  "Type II: lognormal":
    model: known-stress
    strength: lognormal:mu=6.2,sigma=0.1
    stress: 361.8
    n: 30
    censoring: { strength: { failures: 10 } }
  "known distribution: lognormal and extreme value":
    model: known-stress
    strength: lognormal:mu=6.2,sigma=0.1
    stress: largest-extreme-value:location=300,scale=25
    n: [5, 10]
  "unpaired: normal":
    model: unpaired
    strength: normal:mu=500,sigma=40
    stress: normal:mu=362,sigma=20
    n: [[5, 100], [10, 200], [100, 5]]
  "unpaired: Weibull":
    model: unpaired
    strength: weibull:shape=10,scale=500
    stress: weibull:shape=6,scale=300
    n: 10
  "unpaired: modified Weibull":
    model: unpaired
    strength: modified-weibull:a=0.75,b=1.5,lambda=0.6
    stress: modified-weibull:a=6,b=1,lambda=3
    n: [10, 30]
  "pairs: normal and Gaussian":
    model: pair
    strength: normal:mu=500,sigma=40
    stress: { family: normal, mu: [455, 393], sigma: 20 }
    copula: gaussian:theta=0.5
    n: [5, 10, 30]
  "pairs: Weibull and Clayton":
    model: pair
    strength: weibull:shape=10,scale=500
    stress: weibull:shape=6,scale=330
    copula: clayton:theta=1
    n: [10, 30]
  "systems: plain components":
    model: system
    strength: weibull:shape=10,scale=500
    stress: weibull:shape=10,scale=380
    s: 2
    k: 4
    n: [5, 10]
  "systems: two elements":
    model: system
    first: weibull:a=2,b=3
    second: weibull:a=1,b=3
    stress: weibull:a=20,b=3
    copula: clayton:theta=2
    s: 2
    k: 4
    n: 10
  "groups: normal, fixed load":
    model: known-stress
    strength: normal:mu=500,sigma=40
    stress: 376.4
    n: 50
    groups: { size: 5, correlation: 0.5 }
  "groups: Weibull, fixed load":
    model: known-stress
    strength: weibull:shape=10,scale=500
    stress: 315.6
    n: 30
    groups: { size: 3, correlation: 0.8 }
  "groups: pairs":
    model: pair
    strength: normal:mu=500,sigma=40
    stress: normal:mu=393,sigma=20
    copula: gaussian:theta=0.5
    n: 50
    groups: { size: 5, correlation: 0.5 }

  # No model is named, and the true one is among the candidates.
  "analyse: Weibull, fixed load":
    model: known-stress
    strength: weibull:shape=10,scale=500
    stress: 250.6
    n: [5, 30]
    method: analyse
  "analyse: lognormal, fixed load":
    model: known-stress
    strength: lognormal:mu=6.2,sigma=0.1
    stress: 361.8
    n: 10
    method: analyse
  "analyse: gamma, fixed load":
    model: known-stress
    strength: gamma:shape=50,scale=10
    stress: 309.6
    n: 10
    method: analyse
  "analyse: normal, fixed load":
    model: known-stress
    strength: normal:mu=500,sigma=40
    stress: 376.4
    n: 30
    method: analyse
  "analyse: log-logistic, fixed load":
    model: known-stress
    strength: log-logistic:shape=18,scale=500
    stress: 340.7
    n: 30
    method: analyse
  "analyse: extreme value, fixed load":
    model: known-stress
    strength: largest-extreme-value:location=480,scale=35
    stress: 412.4
    n: 10
    method: analyse
  "analyse: Weibull, many failures":
    model: known-stress
    strength: weibull:shape=10,scale=500
    stress: 399.2
    n: 20
    method: analyse
  "analyse: Weibull, Type II":
    model: known-stress
    strength: weibull:shape=10,scale=500
    stress: 199.1
    n: 30
    censoring: { strength: { failures: 10 } }
    method: analyse
  "analyse: normal, unpaired":
    model: unpaired
    strength: normal:mu=500,sigma=40
    stress: normal:mu=362,sigma=20
    n: [[5, 100]]
    method: analyse
  "analyse: Weibull pairs":
    model: pair
    strength: weibull:shape=10,scale=500
    stress: weibull:shape=6,scale=280
    copula: clayton:theta=1
    n: 20
    method: analyse
  "analyse: normal, groups":
    model: known-stress
    strength: normal:mu=500,sigma=40
    stress: 376.4
    n: 50
    groups: { size: 5, correlation: 0.5 }
    method: analyse

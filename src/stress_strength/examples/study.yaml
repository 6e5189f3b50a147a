# A simulation study. Run it with: stress-strength study study.yaml --out study

seed: 1
replications: 200
level: 0.95

studies:
  # Two independent life tests, complete or censored. A list makes a design for each value.
  progressive:
    model: unpaired
    strength: { family: weibull, shape: 2, scale: [1.5, 2] }
    stress: { family: weibull, shape: 2, scale: 1 }
    n: [20, 50]
    censoring:
      - {}
      - { strength: { failures: 0.6, withdraw: first }, stress: { limit: 1.2 } }
    intervals: [default, wald]
    derived: [strength.scale, stress.scale]
    caption: Weibull samples under progressive and Type I censoring
    label: tab:progressive

  # Dependent pairs, fitted with the true copula and as if they were independent.
  dependent:
    model: pair
    strength: { family: lognormal, mu: 0.5, sigma: 0.3 }
    stress: { family: lognormal, mu: 0, sigma: 0.4 }
    copula: { family: clayton, tau: 0.5 }
    n: [20, 50, 100]
    fit: [clayton, independence]
    method: [mle, mps]

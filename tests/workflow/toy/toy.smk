"""A small graph in the workflow's own words, which stands in for the analyses.

Like a user's rules, these leave out `log`, `benchmark` and `localrule`.
"""

DESIGNS = [{"n": 1}, {"n": 2}]
DRAWS = simulation("toy", "toy:draw", DESIGNS, 3, seconds=1, seed=config["seed"])
COSTLY = simulation("toy_costly", "toy:draw", DESIGNS, 2, seconds=1, seed=1)


rule means:
    input:
        draws=DRAWS,
    output:
        table=table_files("toy/means"),
    params:
        **step("toy:means"),
    shell:
        STEP


use rule means as costly_means with:
    input:
        draws=COSTLY,
    output:
        table=table_files("validation/means"),


rule lines:
    input:
        data=SHASTA,
    output:
        table=table_files("toy/lines"),
        figure=figure_files("cai2023/figure2"),
    params:
        **step("toy:lines"),
    shell:
        STEP


use rule lines as dams_lines with:
    input:
        data=DAMS,
    output:
        table=table_files("toy/dams"),


use rule lines as all_lines with:
    input:
        data=SHASTA,
        dams=if_dams(DAMS),
    output:
        table=table_files("toy/both"),


target([rules.means.output, rules.lines.output])
target(rules.dams_lines.output, dams="needed")
target(rules.all_lines.output, dams="optional")
target(rules.costly_means.output, goal="validate")

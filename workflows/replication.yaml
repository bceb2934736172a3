# yaml-language-server: $schema=tailspan.schema.json
name: replication
description: The paper's study with Ludvigson and Ng's published factors and monthly debt, from two files that you supply.
extends: paper.yaml

# Put both files in the folder that --data names. docs/replication.md says where they come from.
params:
  factors_file: Updated_LN_Macro_Factors_2026FEB.xlsx
  debt_file: total_public_debt_monthly.csv
  debt_column: total_public_debt_millions

stages:
  macro: ~
  debt-quarterly: ~
  debt-monthly: ~
  debt-filled: ~
  components:
    uses: ludvigson-ng
    file: ${factors_file}
  debt:
    uses: read
    file: ${debt_file}
    release_lag: 1
  tdh:
    series: ${debt_column}
  returns:
    data: yields
    bill_rate: ~
  own:
    data: yields

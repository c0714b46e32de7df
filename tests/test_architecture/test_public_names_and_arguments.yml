Deck: class
Explanation: class
InputError: class
LabelledArray: class
LegacyPortError: class
LegacyPortWarning: class
Model: class
Report: class
Result: class
Sweep: class
UnfinishedError: class
compare:
- a
- b
- rtol
- atol
- common
- program
employed_response:
- local_wage
- project_wage
explain:
- program
- deck
- of
- at
- depth
- set
- params
- fix
- jit
- machine
- keep_going
- encoding
- decimal
- options
inactive_response_to_earnings:
- jobs_with
- earnings_with
- jobs_without
- earnings_without
- labour_force
- population
- not_in_labour_force
inactive_response_to_wages:
- local_wage
- project_wage
- population
- not_in_labour_force
job:
- name
- employment
- population
- industry
- counties
- industry_names
- occupation_names
- ratios
- out
- set
- params
- fix
- jit
- machine
- keep_going
- encoding
- decimal
- options
plot:
- result
- path
prepare:
- program
- deck
- vary
- keep
- set
- params
- fix
- jit
- encoding
- decimal
- options
read_deck:
- path
- container
- code
- encoding
run:
- program
- deck
- set
- params
- fix
- jit
- machine
- keep_going
- encoding
- decimal
- options
sweep:
- program
- deck
- vary
- scenarios
- runs
- seed
- keep
- quantiles
- rank_year
- set
- params
- fix
- threads
- scheduler
- jit
- encoding
- decimal
- options
verify:
- program
- set
- params
- fix
- jit
- golden
- deck
- tolerance
worksheets:
- tables
- factor
- industry_rule
- punch
- encoding
- decimal

# CTest reads this before it runs any test. Costs that a user has measured must not sway what the tests see.
set(ENV{MPEVAL_TUNING} none)

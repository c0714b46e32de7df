"""The Tennessee State Planning Office's nine programs for the IBM 1620, and the job that chains them."""

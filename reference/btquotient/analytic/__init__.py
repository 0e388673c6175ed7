"""Section 6.1: values and integrals of rigid modular forms, periods, and the L-operator."""

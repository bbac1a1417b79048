package io.sparsolve.python.internal;

import io.sparsolve.LinearOperator;
import io.sparsolve.Scope;

/** A matrix that stays on its backend between calls, until Python closes the scope. */
public record KeptMatrix(Scope scope, LinearOperator operator) {}

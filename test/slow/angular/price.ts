import { Component, input } from '@angular/core';
import { rate } from './rates';

// @expropriate
function round(amount: number): number {
  return Math.round(amount);
}

/** It is not exported, so the generated types have a copy of it. */
@Component({ selector: 'app-badge', templateUrl: './badge.html' })
class Badge {
  amount = input(0);
}

@Component({ selector: 'app-price', template: '{{ total }}' })
export class Price {
  badge = Badge;
  total = round(10.2 * rate());
}

export function fail(): never {
  throw rate() ? new Error('on purpose') : null;
}

import { TestBed } from '@angular/core/testing';
import { expropriate, replaceImports, restoreAll } from 'expropriate';
import * as price from './price';

async function shown(): Promise<string> {
  const fixture = TestBed.createComponent(price.Price);
  await fixture.whenStable();
  return fixture.nativeElement.textContent.trim();
}

describe('Price', () => {
  afterEach(restoreAll);

  it('sees a write to a private function', async () => {
    expropriate(price).round = () => 7;
    expect(await shown()).toBe('7');
  });

  it('sees a replaced import', async () => {
    replaceImports(price, { './rates': { rate: () => 10 } });
    expect(await shown()).toBe('102');
  });

  it('gets the names of the file that replaces another', () => {
    expect(expropriate('./rates').DEVELOPMENT_RATE).toBeLessThan(3);
  });
});

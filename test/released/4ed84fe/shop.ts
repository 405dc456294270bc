export interface Bank {
  charge(card: string, cents: number): Promise<{ id: number }>;
}

export const receipt = (id: number) => ({ id, lines: new Map([['tea `é`\\', 2]]), note: 'two\nlines ${x}' });

export const pay = async (bank: Bank, cents: number) => receipt((await bank.charge('card-1', cents)).id);

console.log("basket runs");
export const items = [];

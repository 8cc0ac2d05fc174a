exports.handler = async ({ user }) => {
  console.log(`The hook saw ${user.user_identifier}`);
  return { success: true, user };
};
